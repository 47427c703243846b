import path from "node:path";
import type { Compiled } from "../../engine/compile/compiled.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { groupBy } from "../../source/text/groups.js";
import { count, enumerate } from "../../source/text/phrases.js";
import type { ArticleResult, Report, ReportedProblem, ReportedStatement, Unread } from "../report/model.js";
import { type Allowance, applyBaseline } from "./baseline.js";
import type { FileResult } from "./check-file.js";
import { maskSecrets } from "../../engine/masking.js";

/** A path for a report, also for a file outside the root. */
export function displayName({ project }: Rulebook, file: string): string {
  return project.nameOf(file) ?? path.relative(project.root, file).replaceAll(path.sep, "/");
}

function problemsOf(rulebook: Rulebook): ReportedProblem[] {
  return rulebook.problems.map(({ file, line, message, blocking }) => ({
    file: displayName(rulebook, file),
    line,
    message,
    blocking,
  }));
}

export function statementsOf({ statements }: Rulebook): ReportedStatement[] {
  return statements.map(({ file, line, endLine, text, status, articles }) => ({
    file,
    line,
    endLine,
    text: maskSecrets(file, text),
    status,
    articles,
  }));
}

function describeArticle(
  rulebook: Rulebook,
  compiled: Compiled,
  counts: Pick<ArticleResult, "files" | "findings" | "baselined">,
): ArticleResult {
  const { id, name, category, level = null, file, line, rationale } = compiled.article;
  const { partly, enforces } = compiled.article.fields;
  const enforced = counts.findings + counts.baselined > 0 ? "violated" : counts.files > 0 ? "passed" : "no-files";
  const note =
    compiled.state === "manual"
      ? compiled.reason
      : compiled.state === "broken"
        ? compiled.faults[0]?.message
        : (compiled.gap?.message ??
          (partly?.value && !enforces
            ? "Its matcher covers only some of it. `constitution review` takes the rest."
            : undefined));
  const status = compiled.state === "enforced" ? enforced : compiled.state;
  return { id, name, category, level, file: displayName(rulebook, file), line, status, rationale, ...counts, note };
}

/** Counts by article. Workspace packages may each have one with the same ID, and then the file decides. */
export class Tally {
  readonly #counts = new Map<Compiled | undefined, number>();
  readonly #rulebook: Rulebook;
  readonly #byId: ReadonlyMap<string, Compiled[]>;

  constructor(rulebook: Rulebook) {
    [this.#rulebook, this.#byId] = [rulebook, groupBy(rulebook.enforced, ({ article }) => article.id)];
  }

  add(id: string, file: string): void {
    const namesakes = this.#byId.get(id) ?? [];
    const owner =
      namesakes.length > 1 ? this.#rulebook.covering(file).find(({ article }) => article.id === id) : namesakes[0];
    this.#counts.set(owner, (this.#counts.get(owner) ?? 0) + 1);
  }

  of(compiled: Compiled): number {
    return this.#counts.get(compiled) ?? 0;
  }
}

export function buildReport(
  rulebook: Rulebook,
  results: readonly FileResult[],
  allowance: Allowance,
  target: string,
  notes: readonly string[],
): Report {
  const { shown, accepted, slack } = applyBaseline(allowance, results);
  const [found, baselined, covered] = [new Tally(rulebook), new Tally(rulebook), new Tally(rulebook)];
  for (const { id, file } of shown) found.add(id, file);
  for (const { id, file } of accepted) baselined.add(id, file);
  for (const { name, applied } of results) for (const id of applied) covered.add(id, name);
  const stale = `The baseline holds ${count(slack, "violation")} that no longer ${slack === 1 ? "occurs" : "occur"}. Run --prune-baseline, or \`eslint .\` will fail on that.`;
  const unlisted = Array.from(rulebook.project.files.unreadable, (folder) => ({
    file: folder,
    line: 1,
    message: "This folder cannot be listed, so nothing in it was checked. Grant access, or have git ignore it.",
    blocking: true,
  }));
  const unjudged = results.flatMap((result) => result.unread);
  const [unread, idle] = [unjudged.filter((each) => !each.idle), unjudged.filter((each) => each.idle)];
  const exceptions = results.flatMap((result) => result.exceptions);
  const apart = Array.from(
    rulebook.project.files.nested,
    (folder) => `${folder}/ is a checkout of its own, and was not checked.`,
  );
  return {
    standard: displayName(rulebook, rulebook.constitution.file),
    target,
    time: new Date().toISOString(),
    root: rulebook.project.root,
    filesChecked: results.length,
    articles: rulebook.articles.map((compiled) => {
      const id = compiled.state === "enforced" ? compiled.article.id : "";
      const counts = { files: covered.of(compiled), findings: found.of(compiled), baselined: baselined.of(compiled) };
      const article = describeArticle(rulebook, compiled, counts);
      const nothing = idle.find((each) => each.idle === "all" && each.ids.includes(id));
      if (nothing && article.status === "passed") return { ...article, status: "no-files", note: nothing.message };
      const missed = unread.filter(({ ids }) => ids.includes(id)).length;
      return missed > 0
        ? { ...article, unread: missed, note: article.note ?? `It could not read ${count(missed, "place")}.` }
        : article;
    }),
    findings: shown,
    statements: statementsOf(rulebook),
    fixed: results.flatMap(({ fixed }) => fixed),
    problems: [
      ...problemsOf(rulebook),
      ...unlisted,
      ...results.flatMap(({ problems }) => problems),
      ...idle.map(({ file, line, ids, message }) => ({
        file,
        line,
        message: `${enumerate(ids)}: ${message}`,
        blocking: false,
      })),
    ],
    unread,
    exceptions,
    notes: [
      ...notes,
      ...exceptions.flatMap(({ id, file, line, unused }) =>
        unused ? `${file}:${line} This exception to ${id} is no longer needed. Remove it.` : [],
      ),
      ...Array.from(groupBy(unread, ({ message }) => message).values(), noteOn),
      ...apart,
      ...(slack > 0 ? [stale] : []),
    ],
  };
}

/** Places that have one cause are named together. */
function noteOn(places: readonly Unread[]): string {
  const [first, ...others] = places.map(({ file, line }) => `${file}:${line}`);
  const more = others.length > 0 ? ` The same holds at ${enumerate(others, "and", 3)}.` : "";
  return `${first ?? ""} ${places[0]?.message ?? ""}${more}`;
}
