import type { Settings } from "../constitution/article.js";
import { anyGlob } from "../source/project/globs.js";
import { hasScript, WITH_SCRIPT_GLOB } from "../source/project/names.js";
import type { Project } from "../source/project/project.js";
import type { Source } from "../source/project/source.js";
import type { Range } from "../source/text/lines.js";
import type { Match, Matcher } from "./matcher.js";
import { BadOptions, type OptionsOf, type OptionSpec, readOptions } from "./rule-options.js";

interface Unread {
  range: Range;
  message: string;
}

interface Context<Options = unknown> {
  source: Source;
  options: Options;
  settings: Settings;
  /** The message gives the problem, then the remedy. A place in another file is left for when that one is checked. */
  report: (at: { range: Range; file?: string }, message: string, more?: Pick<Match, "fix" | "suggestions">) => void;
  /** Names a place that it cannot judge. Places that share a cause share a message. The rule must have an `unreadIn`. */
  doubt: (at: { range: Range; file?: string }, message: string) => void;
}

interface Definition<Spec extends OptionSpec> extends Pick<
  Matcher,
  "reads" | "narrows" | "needsSyntax" | "defaultScope" | "unreadIn" | "affectedBy" | "ignoresComments"
> {
  name: string;
  /** Completes "It reports …". */
  description: string;
  options?: Spec;
  /** At least one of these options must be given, or the rule would pass everything. */
  needsOneOf?: (keyof Spec & string)[];
  /** A file whose text does not match is not even parsed. */
  mentions?: RegExp;
  fixable?: true;
  /** Whether the built-in repairs may apply where it reports. */
  repairable?: true;
  lacks?(project: Project, options: OptionsOf<Spec>): string | undefined;
  /** The files that it judges, where its options name them. */
  files?(options: OptionsOf<Spec>): string[];
  /** Says what is wrong with options that have the right shape. */
  refuses?(options: OptionsOf<Spec>): string | undefined;
  /** Gives a message for each violation that has no text to stand in, such as a missing file. */
  ofProject?(project: Project, options: OptionsOf<Spec>): string[];
  /** The parts of a file that it cannot judge with these options. */
  doubts?(source: Source, options: OptionsOf<Spec>): Unread[];
  check(context: Context<OptionsOf<Spec>>): void;
}

export interface BundledRule extends Pick<Definition<OptionSpec>, "name" | "description" | "fixable" | "repairable"> {
  options: OptionSpec;
  /** Throws `BadOptions`. */
  configure(options: readonly unknown[], settings: Settings): Matcher;
}

export type Catalog = ReadonlyMap<string, BundledRule>;

/** Defines a bundled rule. By default it reads scripts, and needs them to parse. */
export function createRule<Spec extends OptionSpec = Record<string, never>>(definition: Definition<Spec>): BundledRule {
  const { name, description, fixable, repairable, mentions, needsOneOf } = definition;
  const { options: spec = {} as Spec, reads = hasScript, needsSyntax = true } = definition;
  const { defaultScope = reads === hasScript && needsSyntax ? WITH_SCRIPT_GLOB : undefined } = definition;
  const configure = (list: readonly unknown[], settings: Settings): Matcher => {
    const options = readOptions(spec, list);
    if (needsOneOf?.every((option) => [options[option]].flat().length === 0)) {
      throw new BadOptions(
        `It would report nothing. Give ${needsOneOf.map((option) => `\`${option}\``).join(" or ")}.`,
      );
    }
    const refusal = definition.refuses?.(options);
    if (refusal) throw new BadOptions(refusal);

    const run = (source: Source): { matches: Match[]; unread: Unread[] } => {
      const [matches, unread] = [new Map<string, Match>(), new Map<string, Unread>()];
      const report: Context["report"] = ({ range, file = source.name }, detail, more) => {
        if (file !== source.name) return;
        matches.set(`${range.join()} ${detail}`, { range: [range[0], range[1]], detail, ...more });
      };
      const doubt: Context["doubt"] = ({ range, file = source.name }, message) => {
        if (file === source.name) unread.set(`${range.join()} ${message}`, { range: [range[0], range[1]], message });
      };
      if (mentions?.test(source.text) ?? true) definition.check({ source, options, settings, report, doubt });
      return { matches: [...matches.values()], unread: [...unread.values()] };
    };
    const find = (source: Source): Match[] => (definition.unreadIn ? source.derive(run) : run(source)).matches;
    const lacks = (project: Project): string | undefined => definition.lacks?.(project, options);
    const doubts = (source: Source): Unread[] => {
      try {
        const { unreadIn } = definition;
        return unreadIn
          ? [...unreadIn(source), ...source.derive(run).unread]
          : (definition.doubts?.(source, options) ?? []);
      } catch {
        // `find` meets the same fault, and reports it.
        return [];
      }
    };
    const files = definition.files?.(options);
    const narrows = files ? anyGlob(files) : definition.narrows;
    return {
      description,
      lacks,
      reads,
      narrows,
      needsSyntax,
      ignoresComments: definition.ignoresComments,
      find,
      defaultScope: files ? "**" : defaultScope,
      ofProject: definition.ofProject && ((project) => definition.ofProject?.(project, options) ?? []),
      unreadIn: (definition.doubts ?? definition.unreadIn) && doubts,
      // Any change may bear on the few files that describe a project.
      affectedBy: files && narrows ? (project) => project.files.names().filter(narrows) : definition.affectedBy,
    };
  };
  return { name, description, fixable, repairable, options: spec, configure };
}
