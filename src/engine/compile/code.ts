import type { NapiConfig, SgNode } from "@ast-grep/napi";
import type { Field, Fields, Values } from "../../constitution/article.js";
import { extensionOf, hasScript, WITH_SCRIPT_GLOB } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { scriptIn } from "../../source/syntax/embedded-scripts.js";
import { refusalToParse } from "../../source/syntax/parse-limits.js";
import { TooMuch } from "../../source/syntax/parse.js";
import { applyEdits, compatible } from "../../source/text/edits.js";
import { contains, type Range } from "../../source/text/lines.js";
import { quote } from "../../source/text/phrases.js";
import { type Language, languageFor, parseCode, rangeOf } from "../ast-grep.js";
import { lineageFinder } from "../fixes/lineage.js";
import type { Match, Matcher } from "../matcher.js";
import { configFor } from "./ast-grep-config.js";
import { compileCodeFix } from "./code-fix.js";
import type { Context } from "./context.js";
import { ArticleFault } from "./fault.js";
import { templateOf } from "./replacement.js";
import { shortcutForCode, shortcutForTypeArguments } from "./shortcuts.js";

/** `code`: each piece of code that has the shape of an ast-grep pattern or rule is a violation. */
export function compileCode(
  code: Field<Values["code"]>,
  fields: Fields,
  { project, extensions, isTrusted }: Context,
): Matcher {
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
  if (error instanceof Error && !isUnreadable) {
    const reason = (error.message.split("|->").at(-1) ?? "").replace(/\s+/g, " ").trim().replace(/\.$/, "");
    throw new ArticleFault(code, `\`code\` cannot match anything: ${reason}. Write it as it would stand in a file.`);
  }

  const template = templateOf(fields);
  const fix = template && compileCodeFix(template, code.value);
  const mayMatch = shortcutForCode(code.value);
  const mayHideTypes = shortcutForTypeArguments(code.value);
  return {
    defaultScope: WITH_SCRIPT_GLOB,
    description: `code that matches ${quote(typeof code.value === "string" ? code.value : JSON.stringify(code.value))}`,
    needsSyntax: true,
    reads: (name) => languageFor(extensionOf(name), project) !== undefined,
    find(source) {
      const parsed = mayMatch(source) ? source.derive(parse) : undefined;
      const config = parsed && configIn(parsed.language);
      if (!parsed || !config || config instanceof Error) return [];
      const written = parsed.root.findAll(config);
      const erased = mayHideTypes(source) ? source.derive(withoutTypeArguments) : undefined;
      const isErased = (node: SgNode): boolean => erased?.ranges.some((each) => contains(each, rangeOf(node))) ?? true;
      const matchesOf = (root: SgNode, nodes: readonly SgNode[]): Match[] => {
        const lineageOf = lineageFinder(root);
        return nodes.map((node) => ({
          range: rangeOf(node),
          ...fix?.(node, lineageOf(node), source.text, parsed.language),
        }));
      };
      return [
        ...(erased ? matchesOf(erased.root, erased.root.findAll(config)) : []),
        ...matchesOf(parsed.root, written.filter(isErased)),
      ];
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

/** `get<T>(url)` is a call of `get` like any other, so a pattern sees the file with the `<T>` blanked. */
function withoutTypeArguments(source: Source): { root: SgNode; ranges: Range[] } | undefined {
  const parsed = source.parses ? source.derive(parse) : undefined;
  const calls = parsed ? source.tree.all("CallExpression", "NewExpression") : [];
  const blanks = compatible(
    calls.flatMap(({ typeArguments: types }) =>
      types ? [{ range: types.range, text: " ".repeat(types.range[1] - types.range[0]) }] : [],
    ),
  );
  if (!parsed || blanks.length === 0) return undefined;
  const text = applyEdits(scriptIn(source.name, source.text).text, blanks);
  return { root: parseCode(parsed.language, text), ranges: blanks.map(({ range }) => range) };
}

function attempt<T>(compute: () => T): T | Error {
  try {
    return compute();
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}
