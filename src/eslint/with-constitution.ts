import { fileURLToPath } from "node:url";
import type { ESLint, Linter } from "eslint";
import { NAMESPACE } from "../engine/comments/directives.js";
import type { Enforced } from "../engine/compile/compiled.js";
import type { Rulebook } from "../engine/compile/rulebook.js";
import type { Catalog } from "../engine/create-rule.js";
import { digestOf } from "../source/project/cache-folder.js";
import { mayBeText } from "../source/project/contents.js";
import { isScript, isTypeScript } from "../source/project/names.js";
import { Source } from "../source/project/source.js";
import { createParser } from "../source/syntax/eslint-parser.js";
import { articleRules } from "./article-rules.js";
import { Claims } from "./claims.js";
import { type Config, isLintedByDefault } from "./flat-config.js";
import { journaled, tokenOf } from "./journal.js";
import { LiveRulebook } from "./live-rulebook.js";
import { announce } from "./notices.js";
import { PROBLEM_SEVERITIES, problemRules } from "./problem-rules.js";
import { scriptProcessor, WHOLE_FILE } from "./processors.js";
import { type Departure, severitiesOf } from "./severities.js";
import { unsilencing } from "./unsilenced.js";
import { seeingWholeFiles, splitConfig } from "./user-configs.js";

export interface ConstitutionOptions {
  /** The folder that scopes are relative to. By default, the one where the constitution is found. */
  root?: string | URL;
  /** The constitution, relative to `root` or else to the ESLint config. It must exist. */
  file?: string | URL;
}

export function wrapConfigs(
  base: ESLint.Plugin,
  catalog: Catalog,
  given: readonly Config[],
  options: ConstitutionOptions,
  from: string,
): Linter.Config[] {
  const live = new LiveRulebook({ from, root: toPath(options.root), file: toPath(options.file) }, catalog);
  announce(live, from);

  const parts = given.map(splitConfig);
  const theirs = new Claims(
    `${NAMESPACE}/probe`,
    parts.flatMap((part) => part.theirs ?? []),
  );
  const shared = new Claims(
    `${NAMESPACE}/probe`,
    parts.flatMap((part) => part.shared ?? []),
  );
  const covering = (file: string): readonly Enforced[] => articlesFor(live.current, file);
  const isGoverned = (file: string): boolean => covering(file).length > 0 || isOwn(live.current, file);
  const isWanted = lastAnswer((file) => isGoverned(file) && mayBeText(file));
  // `eslint src` fails when it finds no file to lint, so a script is taken even if no article covers it.
  const isTaken = (file: string): boolean => isLintedByDefault(file) || isProjectScript(live.current, file);
  // Beside any config of the user's, ESLint's default files were linted before, if only for syntax and inline rules.
  const hasOwn = parts.some((part) => part.theirs);
  const isTheirs = (file: string): boolean => theirs.includes(file) || (hasOwn && isLintedByDefault(file));
  /** Ours alone: ESLint lints it, and none of the user's own configs asked for that. */
  const isOurs = (file: string): boolean =>
    file.endsWith(WHOLE_FILE) || (!isTheirs(file) && (isTaken(file) || shared.includes(file) || isWanted(file)));
  const judgesComments = (file: string): boolean =>
    covering(file).some(({ matcher }) => matcher.ignoresComments) && mayBeText(file);
  const parser = createParser((file, text) => needsSyntax(live.current, file, text), true);

  const configs: Config[] = [
    ...theirs.probes,
    ...shared.probes,
    articlesConfig(base, live),
    ...packageConfigs(live),
    {
      name: `${NAMESPACE}/cache`,
      files: [(file) => isWanted(file) || file.endsWith(WHOLE_FILE)],
      // Only `--cache` serializes a config.
      settings: { [NAMESPACE]: { articles: { toJSON: () => cacheKeyOf(live.fresh) } } },
    },
    {
      name: `${NAMESPACE}/typescript`,
      files: [(file) => isTypeScript(file) && theirs.includes(file) && isWanted(file)],
      languageOptions: { parser: createParser() },
    },
    {
      name: `${NAMESPACE}/scripts`,
      files: [(file) => isScript(file) && isOurs(file)],
      languageOptions: { parser },
      processor: scriptProcessor,
    },
    { name: `${NAMESPACE}/text`, files: [(file) => !isScript(file) && isOurs(file)], language: `${NAMESPACE}/text` },
    ...[scriptProcessor, undefined].map((inner) => ({
      name: `${NAMESPACE}/unsilenced`,
      files: [(file: string) => judgesComments(file) && (isScript(file) && isOurs(file)) === (inner !== undefined)],
      processor: unsilencing(live, inner),
    })),
    // A comment for a rule that is not running here is not unused, and `--fix` would delete it.
    { name: `${NAMESPACE}/comments`, files: [isOurs], linterOptions: { reportUnusedDisableDirectives: "off" } },
    ...parts
      .flatMap(({ global, theirs: own, shared: override }) => [
        global ?? [],
        own ? { ...seeingWholeFiles(own, given, isWanted), ignores: [...(own.ignores ?? []), isOurs] } : [],
        override ?? [],
      ])
      .flat(),
  ];
  return configs as Linter.Config[];
}

/** ESLint reads these getters anew for each lint in an editor, though it runs the config file only once. */
function articlesConfig(base: ESLint.Plugin, live: LiveRulebook): Config {
  let built: { rulebook: Rulebook | undefined; plugin: ESLint.Plugin } | undefined;
  return {
    name: `${NAMESPACE}/articles`,
    get plugins() {
      const rulebook = live.fresh;
      if (!built || built.rulebook !== rulebook) {
        const rules = { ...base.rules, ...(rulebook && articleRules(rulebook)), ...problemRules(live, rulebook) };
        built = { rulebook, plugin: { ...base, rules } };
      }
      return { [NAMESPACE]: built.plugin };
    },
    get settings() {
      const rulebook = live.current;
      return { [NAMESPACE]: { ...(rulebook && { root: rulebook.project.root }), ...rulebook?.constitution.settings } };
    },
    get rules() {
      const rulebook = live.current;
      return { ...(rulebook && severitiesOf(rulebook).usual), ...PROBLEM_SEVERITIES };
    },
  };
}

/** The list of configs is fixed when it loads, and packages are added and amended after that. */
const SPARE_CONFIGS = 8;

/** An ID may have another level in a workspace package. Packages that differ alike share a config. */
function packageConfigs(live: LiveRulebook): Config[] {
  const count = (live.last ? severitiesOf(live.last).departures.length : 0) + SPARE_CONFIGS;
  const departureAt = (index: number): Departure | undefined =>
    live.current && severitiesOf(live.current).departures[index];
  return Array.from({ length: count }, (_, index) => ({
    name: `${NAMESPACE}/packages-${index + 1}`,
    files: [
      (file) => {
        const { folders } = departureAt(index) ?? {};
        return (
          !!folders && articlesFor(live.current, file).some(({ folder }) => folders.has(folder)) && mayBeText(file)
        );
      },
    ],
    get rules() {
      return departureAt(index)?.rules ?? {};
    },
  }));
}

function articlesFor(rulebook: Rulebook | undefined, file: string): readonly Enforced[] {
  const name = rulebook?.project.nameOf(file);
  return rulebook && name !== undefined ? rulebook.covering(name) : [];
}

function needsSyntax(rulebook: Rulebook | undefined, file: string, text: string): boolean {
  const name = rulebook?.project.nameOf(file);
  const articles =
    rulebook && name !== undefined ? journaled(() => rulebook.judging(new Source(rulebook.project, name, text))) : [];
  return articles.some(({ matcher }) => matcher.needsSyntax);
}

function isOwn(rulebook: Rulebook | undefined, file: string): boolean {
  const name = rulebook?.project.nameOf(file);
  return name !== undefined && rulebook?.isOwn(name) === true;
}

function isProjectScript(rulebook: Rulebook | undefined, file: string): boolean {
  const name = rulebook?.project.nameOf(file);
  return isScript(file) && (name === undefined || !rulebook?.project.files.excludes(name));
}

function cacheKeyOf(rulebook: Rulebook | undefined): string {
  return rulebook ? digestOf(tokenOf(rulebook.project), rulebook.digest, JSON.stringify(rulebook.problems)) : "";
}

/** ESLint asks about one file once per config, with no await in between. */
function lastAnswer(ask: (file: string) => boolean): (file: string) => boolean {
  let last: { file: string; answer: boolean } | undefined;
  return (file) => {
    if (!last) queueMicrotask(() => (last = undefined));
    if (last?.file !== file) last = { file, answer: ask(file) };
    return last.answer;
  };
}

function toPath(value: string | URL | undefined): string | undefined {
  return value instanceof URL || value?.startsWith("file:") ? fileURLToPath(value) : value;
}
