import type * as Eslint from "eslint";
import type { Field } from "../../constitution/article.js";
import { lazy } from "../../package.js";
import { lackOfLinter } from "../../source/project/eslint-version.js";
import { loadInstalled } from "../../source/project/installed.js";
import { hasScript, isScript } from "../../source/project/names.js";
import { mayBeClassicScript } from "../../source/project/runtime.js";
import { Source } from "../../source/project/source.js";
import { markUnrepeatable } from "../../source/reads/questions.js";
import { dependOn, track } from "../../source/reads/reads.js";
import { createParser } from "../../source/syntax/eslint-parser.js";
import { refusalToParse } from "../../source/syntax/parse-limits.js";
import { SyntaxFault, TooMuch } from "../../source/syntax/parse.js";
import { quote, reasonOf } from "../../source/text/phrases.js";
import { didYouMean } from "../../source/text/spelling.js";
import { sparingTypes } from "../fixes/declarations.js";
import type { Match, Matcher } from "../matcher.js";
import { guarded } from "../regex/scan.js";
import type { Context } from "./context.js";
import { ArticleFault } from "./fault.js";
import { findPlugin, typescriptParser } from "./plugins.js";
import { shortcutForRule } from "./shortcuts.js";
import { sparingGlobals, withMarkup } from "./unseen-uses.js";

type LanguageOptions = Eslint.Linter.LanguageOptions;

const parser = createParser();
const everyFile = [() => true] as unknown as string[];

/** The trees that delegated rules share, by the parser that made them. */
const sourceCodes = (): Map<string, Eslint.SourceCode> => new Map();

/**
 * `use` of a core or plugin rule. It runs in a linter of its own, on ESLint's tree where there is one, so that its
 * schema and defaults apply as they always do and a crash costs only this article.
 */
export function compileDelegate(
  use: Field<string>,
  options: Field<unknown[]> | undefined,
  { project, catalog, isTrusted }: Context,
): Matcher {
  const ruleId = use.value;
  const { value: lack, reads: installed } = track(() => lackOfLinter(project.root));
  if (lack) {
    const hint = isTrusted ? "" : didYouMean(ruleId, catalog.keys());
    throw new ArticleFault(use, `The rule \`${ruleId}\` ${lack}.${hint}`);
  }
  const { plugins, isTyped, needsTypeScript } = track(() => findPlugin(use, project.root), installed).value;
  const isOfPlugin = Object.keys(plugins).length > 0;
  const linter = lazy(() => {
    const { Linter } = loadInstalled(project.root, "eslint") as typeof Eslint;
    // ESLint 8 takes a flat config only when it is told to.
    return new Linter({ cwd: project.root, configType: "flat" });
  });
  const rules: Eslint.Linter.RulesRecord = { [ruleId]: ["error", ...(options?.value ?? [])] };
  const mayHoldRegex = /[*+{]/.test(JSON.stringify(options?.value ?? []).replace(/[{[]"|^\[\{?/g, ""));

  const ownOptions = (source: Source): LanguageOptions => ({
    parser: needsTypeScript ? typescriptParser(use, project.root) : parser,
    sourceType: sourceTypeOf(source),
    parserOptions: { tsconfigRootDir: project.root, ...(isTyped && { projectService: true }) },
  });
  const verify = (
    code: string | Eslint.SourceCode,
    source: Source,
    config: Eslint.Linter.Config,
  ): Eslint.Linter.LintMessage[] =>
    linter().verify(code, [{ files: everyFile, plugins, ...config }], {
      filename: source.path,
      allowInlineConfig: false,
    });

  const parsed = (source: Source): [Eslint.SourceCode, Eslint.Linter.Config] => {
    const { host } = source;
    const refusal = refusalToParse(source.name, source.text);
    if (refusal) throw new TooMuch(refusal, 0);
    const services = (host?.sourceCode.parserServices ?? {}) as { program?: unknown; esTreeNodeToTSNodeMap?: unknown };
    const serves = isTyped ? services.program : !needsTypeScript || services.esTreeNodeToTSNodeMap;
    if (
      host &&
      serves &&
      (host.sourceCode.ast.type as string) === "Program" &&
      !("unparsed" in host.sourceCode.ast) &&
      source.parses
    ) {
      return [host.sourceCode, { languageOptions: host.languageOptions, settings: host.settings }];
    }
    const config = { languageOptions: ownOptions(source) };
    const [known, key] = [source.derive(sourceCodes), `${String(needsTypeScript)} ${String(isTyped)}`];
    const [fatal] = known.has(key) ? [] : verify(source.text, source, config);
    if (fatal)
      throw new SyntaxFault(fatal.message.replace(/^Parsing error: /, ""), offsetIn(source, fatal.line, fatal.column));
    const sourceCode = known.get(key) ?? linter().getSourceCode();
    known.set(key, sourceCode);
    return [sourceCode, config];
  };

  const mayMatch = shortcutForRule(ruleId, options?.value[0]);
  const report = (source: Source): Match[] => {
    const [sourceCode, config] = parsed(source);
    const run = (): Eslint.Linter.LintMessage[] => verify(sourceCode, source, { ...config, rules });
    return (mayHoldRegex ? guarded(rules, source, run) : run()).map((message) => toMatch(message, source));
  };
  const find = (source: Source): Match[] => {
    dependOn(installed);
    // A plugin's rule may read anything. Under ESLint it is cached as it would be there, unless it says that it needs types.
    if (isTyped || (isOfPlugin && !source.host)) markUnrepeatable();
    if (mayMatch?.(source) === false) return [];
    const matches = report(source);
    if (matches.length === 0) return matches;
    if (isScript(source.name))
      return sparingTypes(mayBeClassicScript(source) ? sparingGlobals(matches, source) : matches, source);
    // A plugin's rule on its own parser's tree has seen the markup.
    return isOfPlugin && source.host ? matches : withMarkup(matches, source, report);
  };

  try {
    // A dry run shows a wrong name, wrong options, and a malformed regex or selector among them.
    const sample = new Source(project, "sample.mjs", "a;\n");
    if (!isTrusted)
      verify(sample.text, sample, {
        rules,
        languageOptions: isTyped ? { parser: UNPARSEABLE } : ownOptions(sample),
      });
  } catch (error) {
    if (error instanceof ArticleFault) throw error;
    if (!/Could not find|was removed/.test(reasonOf(error)))
      throw new ArticleFault(options ?? use, describeFailure(ruleId, error));
    const hint = didYouMean(ruleId, catalog.keys()) || " Name a bundled rule, a core rule, or `plugin/rule`.";
    throw new ArticleFault(use, `There is no rule \`${ruleId}\`.${hint}`);
  }
  const settings = options ? ` with ${quote(options.value.map((each) => JSON.stringify(each)).join(", "))}` : "";
  return {
    description: `what the ESLint rule ${quote(ruleId)} reports${settings}`,
    needsSyntax: true,
    reads: hasScript,
    find,
  };
}

function sourceTypeOf(source: Source): LanguageOptions["sourceType"] {
  if (source.name.endsWith(".cjs")) return "commonjs";
  return source.parses && mayBeClassicScript(source) ? "script" : "module";
}

/** Lets ESLint check a rule's options, and stops it before the rule runs. */
const UNPARSEABLE = {
  parse(): never {
    throw new SyntaxError();
  },
};

function describeFailure(ruleId: string, error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  const reason = text
    .replace(/^Key "rules": (?:Key "[^"]*":)?|\nOccurred while linting[^]*/g, "")
    .replace(/\s+/g, " ")
    .trim();
  return `\`${ruleId}\` cannot run with these options: ${reason.replace(/\.$/, "")}. Correct them.`;
}

function offsetIn(source: Source, line = 1, column = 1): number {
  return Math.min(source.lines.startOf(Math.max(line, 1)) + Math.max(column - 1, 0), source.text.length);
}

function toMatch(
  { message, line, column, endLine, endColumn, fix, suggestions }: Eslint.Linter.LintMessage,
  source: Source,
): Match {
  return {
    range: [offsetIn(source, line, column), offsetIn(source, endLine ?? line, endColumn ?? column)],
    detail: message,
    fix: fix && { ...fix, description: "Apply the rule's fix." },
    suggestions: suggestions?.map(({ desc, fix: edit }) => ({ ...edit, description: desc })),
  };
}
