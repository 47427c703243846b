import { type Article, blocks } from "../constitution/article.js";
import { lazy } from "../package.js";
import { FormatFault } from "../source/project/format-fault.js";
import type { Source } from "../source/project/source.js";
import { markUnrepeatable } from "../source/reads/questions.js";
import { SyntaxFault, TooMuch } from "../source/syntax/parse.js";
import { joined } from "../source/text/edits.js";
import type { Range } from "../source/text/lines.js";
import { reasonOf } from "../source/text/phrases.js";
import { isBaselined } from "./baseline.js";
import { followUpsIn, withFollowUp } from "./fixes/follow-ups.js";
import { guardFixes } from "./fixes/guard.js";
import { isAboutSecrets } from "./masking.js";
import { type Match, type Matcher, type Suggestion, Unchecked } from "./matcher.js";
import { captureReader, fill } from "./messages.js";

export interface Finding {
  range: Range;
  message: string;
  fix?: Suggestion;
  suggestions: Suggestion[];
  steps?: Match["steps"];
  /** As a report may show them. */
  captures?: () => Map<string, string>;
  /** It says that the file could not be judged, not that the article is broken there. */
  unchecked?: true;
  /** An earlier article has said the same of this file, so it is not shown. */
  isRepeat?: true;
}

interface Judge {
  id: string;
  name: string;
  message?: string;
  autofix: boolean;
  blocking: boolean;
  /** What it matches may be a secret. */
  findsSecrets?: () => boolean;
}

/** Judges one file by one article. It never throws: a file that cannot be judged is a finding. */
export function inspect(article: Article, matcher: Matcher, source: Source): Finding[] {
  return inspectWith(judgeOf(article), matcher, source);
}

/** The finding for a file whose text could not be had. */
export function unreadable(article: Article, reason: string, source: Source): Finding {
  return ofFile(judgeOf(article), source, reason);
}

function judgeOf(article: Article): Judge {
  const { id, name, level, fields } = article;
  const findsSecrets = (): boolean => isAboutSecrets(article);
  return { id, name, message: fields.message?.value, autofix: level === "L1", blocking: blocks(level), findsSecrets };
}

export function inspectWith(judge: Judge, matcher: Matcher, source: Source): Finding[] {
  try {
    const followUps = followUpsIn(source, judge.id).map((followUp): Finding => ({ ...followUp, suggestions: [] }));
    return [...toFindings(judge, matcher.find(source), source), ...followUps];
  } catch (error) {
    if (error instanceof FormatFault) return [ofFile(judge, source, error.message, error.offset)];
    if (error instanceof TooMuch) return [ofFile(judge, source, `${error.message}. Exclude it`)];
    if (error instanceof SyntaxFault)
      return [ofFile(judge, source, `it does not parse (${error.message}). Correct the syntax`, error.offset)];
    markUnrepeatable();
    return [unchecked(judge.id, error instanceof Unchecked ? error.message : `its rule failed (${reasonOf(error)})`)];
  }
}

function ofFile(judge: Judge, source: Source, reason: string, offset?: number): Finding {
  return { ...unchecked(judge.id, reason, offset), ...(!isNews(judge, source) && { isRepeat: true }) };
}

const spokesmen = (): Judge[] => [];

/** A broken file is reported once, by the first article to meet it, and again only if that one does not block. */
function isNews(judge: Judge, source: Source): boolean {
  const earlier = source.derive(spokesmen);
  if (earlier.some(({ id }) => id === judge.id)) return true;
  if (earlier.some(({ blocking }) => blocking || !judge.blocking)) return false;
  return earlier.push(judge) > 0;
}

function unchecked(id: string, reason: string, offset = 0): Finding {
  const message = `${id} could not check this file: ${reason}.`;
  return { range: [offset, offset], message, suggestions: [], unchecked: true };
}

/** Decides which edits are fixes, which are suggestions, and which are not offered at all. */
function toFindings(
  { id, name, message: usual, autofix, findsSecrets }: Judge,
  matches: readonly Match[],
  source: Source,
): Finding[] {
  if (matches.length === 0) return [];
  const hasEdits = matches.some(({ fix, suggestions }) => fix ?? suggestions?.length);
  const editable = hasEdits && isEditable(source);
  // A baseline counts violations and does not place them, so any of this file's may be an accepted one.
  const applies = editable && autofix && !isBaselined(source, id);
  const guarded = guardFixes(source, editable ? matches.flatMap(({ fix }) => fix ?? []) : [], applies);

  const reader = lazy(() => captureReader(source, findsSecrets?.() ? matches.map(({ range }) => range) : []));

  return matches.map((match): Finding => {
    const { range, detail, advice, fix, suggestions = [], steps, message: written = usual, imports = [] } = match;
    const captures = lazy(() => reader()(match));
    const message = sentences(written ? sentences(fill(written, captures), detail) : (detail ?? name), advice);
    if (!editable) return { range, message, captures, suggestions: [], ...(steps && { steps }) };
    const whole = (edit: Suggestion): Suggestion => ({ ...edit, ...joined([...imports, edit], source.text) });
    const safe = fix && guarded.get(fix);
    if (safe && applies)
      return { range, message, captures, fix: whole(advice ? withFollowUp(safe, id, advice) : safe), suggestions };
    return { range, message, captures, suggestions: (fix ? [safe ?? fix, ...suggestions] : suggestions).map(whole) };
  });
}

/** Not where writing it back would change other bytes, a file outside the root, or one side of a merge conflict. */
function isEditable({ exact, project, name, path }: Source): boolean {
  return exact && project.targetOf(path) !== undefined && !project.files.isUnmerged(name);
}

function sentences(first: string, second: string | undefined): string {
  return second === undefined ? first : `${first}${/[.!?:]$/.test(first) ? "" : "."} ${second}`;
}
