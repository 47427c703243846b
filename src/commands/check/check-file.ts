import { type Article, blocks } from "../../constitution/article.js";
import { afterDirectives, strayComments, type Verdict } from "../../engine/comments/silencing.js";
import type { Enforced } from "../../engine/compile/compiled.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { type Finding, inspect, unreadable } from "../../engine/inspect.js";
import type { Suggestion, Unjudged } from "../../engine/matcher.js";
import { scanAll } from "../../engine/regex/scan.js";
import { type Contents, contentsOf } from "../../source/project/contents.js";
import { Source, sourceAt } from "../../source/project/source.js";
import { applyEdits, compatible } from "../../source/text/edits.js";
import { reasonOf } from "../../source/text/phrases.js";
import type { ReportedException, ReportedFinding, ReportedProblem, Unread } from "../report/model.js";
import { exceptionsIn, exceptionTo } from "./exceptions.js";
import { excerptOf, quotable } from "./excerpt.js";
import { isAboutSecrets } from "../../engine/masking.js";

/** Plain data, so that it can come from another thread. */
export interface FileResult {
  name: string;
  /** The IDs of the articles that were applied. */
  applied: string[];
  findings: ReportedFinding[];
  fixed: ReportedFinding[];
  problems: ReportedProblem[];
  /** Places that these articles could not judge. */
  unread: (Unread & Pick<Unjudged, "idle"> & { ids: string[] })[];
  /** Further articles that could not read the file. One finding has said so already. */
  repeats: ReportedFinding[];
  exceptions: ReportedException[];
  /** What would block, but for a comment. */
  silenced: ReportedFinding[];
  change?: Change;
}

/** The text before and after fixing, each with its byte-order mark. */
export interface Change {
  before: string;
  after: string;
}

interface OpenFile {
  rulebook: Rulebook;
  source: Source;
  contents: Contents;
  articles: readonly Enforced[];
}

/** As in ESLint. */
const MAX_PASSES = 10;

/** Nothing for a file that no article covers, or that is binary. `read` gives other bytes than the project's. */
export function openFile(
  rulebook: Rulebook,
  name: string,
  read?: () => Buffer,
  choose = (source: Source): readonly Enforced[] => rulebook.judging(source),
): OpenFile | undefined {
  if (rulebook.covering(name).length === 0) return undefined;
  let contents: Contents;
  try {
    contents = contentsOf(name, read ? read() : rulebook.project.files.read(name));
  } catch (error) {
    contents = {
      kind: "unreadable",
      reason: `it cannot be read (${reasonOf(error).replace(/,.*/, "")}). Grant access, or exclude it`,
    };
  }
  if (contents.kind === "binary") return undefined;
  const { text, exact } = contents.kind === "text" ? contents : { text: "", exact: false };
  const source = new Source(rulebook.project, name, text, { exact, isStored: read ? undefined : true });
  const articles = choose(source);
  return articles.length > 0 ? { rulebook, source, contents, articles } : undefined;
}

/** Runs the regexes of many files under one timer. */
export function scanFiles(files: readonly Pick<OpenFile, "source" | "articles">[]): void {
  scanAll(
    files.flatMap(({ source, articles }) => articles.map(({ matcher }) => [source, matcher.regexes ?? []] as const)),
  );
}

/** `fixes` says which findings' L1 fixes to apply. By default, none. */
export function checkFile(file: OpenFile, fixes?: (verdict: Verdict, source: Source) => boolean): FileResult {
  const { rulebook, source: original, contents, articles } = file;
  let fixed: ReportedFinding[] = [];
  const resultOf = (source: Source, verdicts: readonly Verdict[], all: readonly Verdict[]): FileResult => ({
    name: source.name,
    // An article that could not read the file has not passed it, though another is the one to say so.
    applied: articles
      .filter(({ article }) => !all.some((verdict) => verdict.isRepeat && verdict.article === article))
      .map(({ article }) => article.id),
    findings: toReported(
      source,
      verdicts.filter(({ isRepeat }) => !isRepeat),
      all,
    ),
    repeats: toReported(
      source,
      verdicts.filter(({ isRepeat }) => isRepeat),
      all,
    ),
    unread: unreadIn(source, articles),
    exceptions: exceptionsIn(source, all, rulebook),
    silenced: toReported(
      source,
      all.filter((each) => each.blocking && exceptionTo(each, source)),
      all,
    ),
    fixed,
    problems: strayComments(source, rulebook).map((problem) => ({ ...problem, file: source.name, blocking: false })),
  });
  if (contents.kind !== "text") {
    const reason = contents.kind === "unreadable" ? contents.reason : "it is binary";
    const verdicts = articles.map(({ article }) => verdictOf(unreadable(article, reason, original), article));
    return resultOf(original, verdicts, verdicts);
  }

  let source = original;
  const earlier = new Set<string>();
  for (let pass = 0; ; pass++) {
    const all = judge(source, articles);
    const verdicts = afterDirectives(source, all);
    const wanted =
      pass < MAX_PASSES && fixes
        ? verdicts.flatMap((verdict) => (verdict.fix && fixes(verdict, source) ? [{ ...verdict.fix, verdict }] : []))
        : [];
    const edits = compatible(wanted);
    const next = new Source(source.project, source.name, applyEdits(source.text, edits));
    // Fixes that are each sound can still undo one another, or clash.
    if (edits.length > 0 && earlier.has(next.text)) return checkFile(file);
    if (next.text === source.text || (source.parses && !next.parses)) {
      const mark = contents.bom ? "\uFEFF" : "";
      const change = source === original ? undefined : { before: mark + original.text, after: mark + source.text };
      return { ...resultOf(source, verdicts, all), change };
    }
    fixed = fixed.concat(
      toReported(
        source,
        edits.map(({ verdict }) => verdict),
        all,
      ),
    );
    earlier.add(source.text);
    source = next;
    scanFiles([{ source, articles }]);
  }
}

function unreadIn(source: Source, articles: readonly Enforced[]): FileResult["unread"] {
  const places = new Map<string, FileResult["unread"][number]>();
  for (const { article, matcher } of articles)
    for (const { range, message, idle } of matcher.unreadIn?.(source) ?? []) {
      const key = `${range.join()} ${message}`;
      const place = places.get(key) ?? {
        file: source.name,
        line: source.lines.positionOf(range[0]).line,
        message,
        ids: [],
        ...(idle && { idle }),
      };
      places.set(key, { ...place, ids: [...place.ids, article.id] });
    }
  return [...places.values()];
}

function verdictOf(finding: Finding, article: Article): Verdict {
  return Object.assign(finding, { article, blocking: blocks(article.level) });
}

function judge(source: Source, articles: readonly Enforced[]): Verdict[] {
  const verdicts = articles.flatMap(({ article, matcher }) =>
    inspect(article, matcher, source).map((finding) =>
      Object.assign(verdictOf(finding, article), { ignoresComments: matcher.ignoresComments }),
    ),
  );
  return verdicts.sort((a, b) => a.range[0] - b.range[0]);
}

/** `all` includes what comments have silenced: a secret is masked even so. */
function toReported(source: Source, verdicts: readonly Verdict[], all: readonly Verdict[]): ReportedFinding[] {
  const suspects = all
    .filter((verdict) => !verdict.unchecked && isAboutSecrets(verdict.article))
    .map(({ range }) => range);
  return verdicts.map((verdict) => {
    const { id, level = "L2" } = verdict.article;
    const describe = (edit: Suggestion | undefined): string | undefined =>
      edit && quotable(source, verdict.range, edit.description, suspects);
    const finding: ReportedFinding = Object.assign(
      { id, level, blocking: verdict.blocking },
      excerptOf(source, verdict.range, verdict.message, suspects),
      { fix: describe(verdict.fix), suggestion: describe(verdict.suggestions[0]) },
      verdict.steps && { steps: verdict.steps.map((step) => placeStep(step, source)) },
    );
    return verdict.unchecked ? { ...finding, code: "", unchecked: true } : finding;
  });
}

function placeStep(
  { at, note }: NonNullable<Finding["steps"]>[number],
  source: Source,
): NonNullable<ReportedFinding["steps"]>[number] {
  const home = at.file === source.name ? source : sourceAt(source.project, at.file);
  const { line = 1, column = 0 } = home?.lines.positionOf(at.range[0]) ?? {};
  return { file: at.file, line, column: column + 1, message: note };
}
