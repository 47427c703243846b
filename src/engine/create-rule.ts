import type { Settings } from "../constitution/article.js";
import { hasScript, WITH_SCRIPT_GLOB } from "../source/project/names.js";
import type { Project } from "../source/project/project.js";
import type { Source } from "../source/project/source.js";
import type { Range } from "../source/text/lines.js";
import type { Match, Matcher } from "./matcher.js";
import { BadOptions, type OptionsOf, type OptionSpec, readOptions } from "./rule-options.js";

export interface Context<Options = unknown> {
  source: Source;
  options: Options;
  settings: Settings;
  /** The message gives the problem, then the remedy. A place in another file is left for when that one is checked. */
  report: (at: { range: Range; file?: string }, message: string, edits?: Pick<Match, "fix" | "suggestions">) => void;
}

interface Definition<Spec extends OptionSpec> extends Pick<
  Matcher,
  "reads" | "crossFile" | "needsSyntax" | "defaultScope" | "unreadIn" | "affectedBy"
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
  const { name, description, fixable, repairable, mentions, needsOneOf, crossFile } = definition;
  const { options: spec = {} as Spec, reads = hasScript, needsSyntax = true } = definition;
  const { defaultScope = reads === hasScript && needsSyntax ? WITH_SCRIPT_GLOB : undefined } = definition;
  const configure = (list: readonly unknown[], settings: Settings): Matcher => {
    const options = readOptions(spec, list);
    if (needsOneOf?.every((option) => [options[option]].flat().length === 0)) {
      throw new BadOptions(
        `It would report nothing. Give ${needsOneOf.map((option) => `\`${option}\``).join(" or ")}.`,
      );
    }
    const find = (source: Source): Match[] => {
      const matches = new Map<string, Match>();
      const report: Context["report"] = ({ range, file = source.name }, detail, edits) => {
        if (file !== source.name) return;
        matches.set(`${range.join()} ${detail}`, { range: [range[0], range[1]], detail, ...edits });
      };
      if (mentions?.test(source.text) ?? true) definition.check({ source, options, settings, report });
      return [...matches.values()];
    };
    const lacks = (project: Project): string | undefined => definition.lacks?.(project, options);
    return {
      description,
      lacks,
      reads,
      needsSyntax,
      crossFile,
      defaultScope,
      find,
      unreadIn: definition.unreadIn,
      affectedBy: definition.affectedBy,
    };
  };
  return { name, description, fixable, repairable, options: spec, configure };
}
