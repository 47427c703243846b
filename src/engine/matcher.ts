import type { Project } from "../source/project/project.js";
import type { Source } from "../source/project/source.js";
import type { Edit } from "../source/text/edits.js";
import type { Range } from "../source/text/lines.js";

export interface Suggestion extends Edit {
  description: string;
}

/** By name, the text of a part of a match. A regex does not say where its groups lie. */
export type Captures = ReadonlyMap<string, { text: string; range?: Range }>;

/** A place where code breaks an article. */
export interface Match {
  range: Range;
  /** What is wrong at this place, where there is more to say than the article does. */
  detail?: string;
  /** In the place of the article's own, where one of its cases has matched. */
  message?: string;
  /** The parts of it that its matcher has named, for a message or an `is`. */
  captures?: () => Captures;
  /** What a fix or a suggestion must be made with, elsewhere in the file. */
  imports?: Edit[];
  /** Safe to apply unseen. The article's level decides whether it is. */
  fix?: Suggestion;
  suggestions?: Suggestion[];
  /** What a person must do once the code is mended. An automatic fix leaves it in a comment. */
  advice?: string;
  /** The way to it, which may lead through other files. */
  steps?: { at: { file: string; range: Range }; note: string }[];
}

/** The same match, with its fix left to a person. */
export function asSuggestion({ fix, suggestions = [], ...match }: Match): Match {
  return { ...match, suggestions: fix ? [fix, ...suggestions] : suggestions };
}

/** A place that an article could not judge. On a constitution, it is what all or a part of the article is `idle` for. */
export interface Unjudged {
  range: Range;
  message: string;
  idle?: "all" | "part";
}

/** What an article compiles to. It knows nothing of levels, scopes or ESLint. */
export interface Matcher {
  /** Completes "It reports …". */
  description: string;
  /** Regexes that `find` runs over the whole text. The engine runs those of all articles under one time limit. */
  regexes?: readonly RegExp[];
  /** Whether a script must parse to be judged. */
  needsSyntax?: boolean;
  /** No comment silences it, as it judges those very comments. */
  ignoresComments?: true;
  /** The kinds of file it can judge. By default, any text. */
  reads?: (name: string) => boolean;
  /** The part of the scope that it applies to, where a sentence names places of its own. */
  narrows?: (name: string) => boolean;
  /** The scope of an article that gives none, where that is not JavaScript and TypeScript. */
  defaultScope?: string;
  /** What the project lacks for it to report anything, and the remedy. */
  lacks?: (project: Project) => string | undefined;
  /** The parts of a file that it knows it could not judge. They are told, and do not block. */
  unreadIn?: (source: Source) => Unjudged[];
  /** The other files whose verdict may turn on a change to these. */
  affectedBy?: (project: Project, changed: readonly string[]) => string[];
  /** The violations that have no text to stand in, such as a missing file. They are reported on the constitution. */
  ofProject?: (project: Project) => string[];
  /** The parts of its article that choose nothing in the project. They are told on the constitution, and do not block. */
  idleIn?: (project: Project) => { messages: string[]; isAll: boolean };
  /** What it asks of code that is yet to be written in a file, where that is more than its description says. `false` is nothing. */
  askOf?: (project: Project, name: string) => string | false | undefined;
  find(source: Source): Match[];
}

/** Thrown by a matcher that cannot judge a file. The message completes "Not checked: …". */
export class Unchecked extends Error {}
