import type { NapiConfig, SgNode } from "@ast-grep/napi";
import type { Field, Fields, Values } from "../../constitution/article.js";
import { extensionOf, hasScript, WITH_SCRIPT_GLOB } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { scriptIn } from "../../source/syntax/embedded-scripts.js";
import { refusalToParse } from "../../source/syntax/parse-limits.js";
import { TooMuch } from "../../source/syntax/parse.js";
import { quote } from "../../source/text/phrases.js";
import { type Language, languageFor, parseCode, rangeOf } from "../ast-grep.js";
import { lineageFinder } from "../fixes/lineage.js";
import { asSuggestion, type Captures, type Match, type Matcher } from "../matcher.js";
import { configFor } from "./ast-grep-config.js";
import { captureOf, compileCodeFix, metavariablesIn } from "./code-fix.js";
import type { Context } from "./context.js";
import { ArticleFault } from "./fault.js";
import { templateOf } from "./replacement.js";
import { shortcutForCode } from "./shortcuts.js";
import { isRecord } from "../../constitution/fields.js";
import { plainTreesFor } from "./plain-trees.js";

/** `code`: each piece of code that has the shape of an ast-grep pattern or rule is a violation. */
export function compileCode(
  written: Field<Values["code"]>,
  fields: Fields,
  { project, extensions, isTrusted }: Context,
  /** The article's fix, also where this matcher is not to make it. */
  wanted = "",
): Matcher {
  const code = { ...written, value: withNeighbours(written.value, fields) };
  const configs = new Map<Language, NapiConfig | Error>();
  const configIn = (language: Language): NapiConfig | Error => {
    const config = configs.get(language) ?? attempt(() => configFor(code.value, language));
    configs.set(language, config);
    return config;
  };
  // A pattern need only make sense in one language of its scope: `<img />` is nothing in a .ts file.
  const inScope = new Set([...extensions()].flatMap((extension) => languageFor(extension, project) ?? []));
  const isUnreadable = inScope.size === 0 && (extensions().has(".py") || extensions().has(".go"));
  const candidates = [...inScope, ...(inScope.size === 0 || inScope.has("TypeScript") ? (["Tsx"] as const) : [])];
  const error =
    isTrusted || candidates.some((language) => !(configIn(language) instanceof Error))
      ? undefined
      : configIn(candidates[0] ?? "Tsx");
  if (error instanceof Error && !isUnreadable)
    throw new ArticleFault(code, `\`code\` cannot match anything: ${causeOf(error)}.`);

  const template = templateOf(fields);
  const fix = template && compileCodeFix(template, code.value);
  const mayMatch = shortcutForCode(code.value);
  const [plainTreeOf, names] = [
    plainTreesFor(code.value, `${wanted} ${fields.require?.value ?? ""}`),
    metavariablesIn(code.value),
  ];
  return {
    defaultScope: WITH_SCRIPT_GLOB,
    description: `code that matches ${quote(typeof code.value === "string" ? code.value : JSON.stringify(code.value))}`,
    needsSyntax: true,
    reads: (name) => languageFor(extensionOf(name), project) !== undefined,
    find(source) {
      const parsed = mayMatch(source) ? source.derive(parse) : undefined;
      const config = parsed && configIn(parsed.language);
      if (!parsed || !config || config instanceof Error) return [];
      const asWritten = parsed.root.findAll(config);
      const erased = plainTreeOf(source, parsed.language);
      const written = new Set(asWritten.map((node) => rangeOf(node).join()));
      const onlyErased = erased?.findAll(config).filter((node) => !written.has(rangeOf(node).join())) ?? [];
      const matchesOf = (root: SgNode, nodes: readonly SgNode[]): Match[] => {
        const lineageOf = lineageFinder(root);
        return nodes.map((node) => ({
          range: rangeOf(node),
          captures: () => capturesOf(node, names, source),
          ...fix?.(node, lineageOf(node), source.text, parsed.language),
        }));
      };
      // How far a blanked `?.` reaches cannot be seen.
      const unsure = (erased ? matchesOf(erased, onlyErased) : []).map((match) =>
        source.textOf(match).includes("?.") ? asSuggestion(match) : match,
      );
      return [...matchesOf(parsed.root, asWritten), ...unsure].sort((a, b) => a.range[0] - b.range[0]);
    },
  };
}

function parse(source: Source): { root: SgNode; language: Language } | undefined {
  const { name, text } = scriptIn(source.name, source.text);
  const language = languageFor(extensionOf(name), source.project);
  const refusal = hasScript(source.name) && refusalToParse(name, text);
  if (refusal) throw new TooMuch(refusal, 0);
  const root = language && parseCode(language, text);
  // ast-grep recovers from any error, and could miss what lies in the wreck. Asking for the tree throws if it is one.
  if (hasScript(source.name) && root?.find({ rule: { kind: "ERROR" } })) source.derive(({ tree }) => tree);
  return language && root && { root, language };
}

/** `constraints` and `utils` may stand beside `code`, as they do beside the `rule` of an ast-grep file. */
function withNeighbours(code: Values["code"], { constraints, utils }: Fields): Values["code"] {
  const more = Object.entries({ constraints, utils }).flatMap(([key, field]) => {
    if (field && !isRecord(field.value))
      throw new ArticleFault(field, `\`${key}\` takes a map of names to rules, such as \`{ X: { regex: ^log$ } }\`.`);
    return field ? [[key, field.value] as const] : [];
  });
  return more.length === 0
    ? code
    : { ...(typeof code === "string" ? { pattern: code } : code), ...Object.fromEntries(more) };
}

/** ast-grep gives a chain of reasons, of which the last is the cause. Our own end in their remedy. */
function causeOf({ message }: Error): string {
  const cause = (message.split("|->").at(-1) ?? "").replace(/\s+/g, " ").trim().replace(/\.$/, "");
  if (/^Kind\b/.test(cause)) return `${cause}. Use one of tree-sitter's kinds, such as \`call_expression\``;
  return cause.startsWith("`") ? cause : `${cause}. Correct the rule`;
}

function capturesOf(node: SgNode, names: readonly string[], source: Source): Captures {
  return new Map(
    names.map((name) => {
      const { range } = captureOf(node, name) ?? {};
      return [name.replace(/^\$+/, ""), range ? { text: source.textOf({ range }), range } : { text: "" }];
    }),
  );
}

function attempt<T>(compute: () => T): T | Error {
  try {
    return compute();
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}
