import { acceptedIn } from "../../engine/baseline.js";
import { NAMESPACE } from "../../engine/comments/directives.js";
import { repositoryOf, textAt } from "../../source/project/git.js";
import { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { count } from "../../source/text/phrases.js";
import { blockingByRule, withoutAccepted } from "../check/baseline.js";
import { printable } from "../report/escaping.js";
import { isWeakened, type Report, type ReportedFinding } from "../report/model.js";

/** An agent's context is small, and the first few of an article's findings show what to do. */
const MOST_PER_ARTICLE = 10;
const MOST_WEAKENINGS = 20;

/** Lines for the agent. */
export interface Outcome {
  blocking: string[];
  fixed: string[];
  advice: string[];
  /** How it has weakened the gate. */
  weakened: string[];
}

/** A broken constitution is told only to an agent whose work it `isConcerned` with. */
export function outcomeOf(report: Report, isConcerned: boolean, notes: readonly string[]): Outcome {
  const { target, standard, findings, problems } = report;
  const broken = problems
    .filter(({ blocking }) => blocking && isConcerned)
    .map(({ file, line, message }) => printable(`${file}:${line} ${message}`));
  const blocking = [
    ...describe(
      `${target} breaks ${standard}. Mend these:`,
      findings.filter((each) => each.blocking),
      report,
    ),
    ...broken,
  ];
  return {
    blocking: blocking.length > 0 ? [...blocking, ...notes] : [],
    fixed: describe(`These were fixed in ${target}, so read it again before you edit it:`, report.fixed, report),
    advice: describe("Advice, which does not block:", findings, report),
    weakened: isWeakened(report) ? weakeningsIn(report) : [],
  };
}

function weakeningsIn({ amendments = [], letThrough = [] }: Report): string[] {
  const lines = [
    ...amendments.flatMap(({ id, change, file, line, message }) =>
      change === "weaker" ? `${file}:${line} ${id} ${message}` : [],
    ),
    ...letThrough.map(({ id, file, line }) => `${file}:${line} ${id} blocked this, and no longer does.`),
  ];
  const more = lines.length > MOST_WEAKENINGS ? [`and ${lines.length - MOST_WEAKENINGS} more`] : [];
  return [
    "The gate is weaker than at the last commit. Restore it and mend the code. If this is meant, tell the user what you changed and why:",
    ...[...lines.slice(0, MOST_WEAKENINGS), ...more].map((line) => `  ${printable(line)}`),
  ];
}

/** Leaves out the findings that a file's baseline accepts, where the last commit tells which those are. */
export function withoutBaselined(report: Report, project: Project, notes: string[]): Report {
  const findings = Array.from(groupBy(report.findings, ({ file }) => file)).flatMap(([file, all]) => {
    const accepted = acceptedIn(project, file);
    // A fix may have changed the file since it was read.
    const source = accepted && readSource(Project.snapshot(project.root), file);
    if (!accepted || !source) return all;
    for (const ruleId of blockingByRule(all).keys())
      if (accepted[ruleId])
        notes.push(
          `The baseline accepts ${count(accepted[ruleId].count, "older violation")} of ${ruleId.slice(NAMESPACE.length + 1)} in ${file}. Mend only what is new.`,
        );
    return withoutAccepted(all, accepted, source, repositoryOf(project.root) && textAt(project.root, "HEAD", file));
  });
  return { ...report, findings };
}

function describe(heading: string, findings: readonly ReportedFinding[], { articles }: Report): string[] {
  const sections = Array.from(
    groupBy(findings, ({ id }) => id),
    ([id, group]) => {
      const article = articles.find((each) => each.id === id);
      const places = group
        .slice(0, MOST_PER_ARTICLE)
        .map(({ file, line, column, message }) => `  ${file}:${line}:${column} ${message}`);
      const more = group.length > places.length ? [`  and ${group.length - places.length} more`] : [];
      return [
        `${id} ${article?.name ?? ""} (${article?.level ?? ""})`,
        ...places,
        ...more,
        ...(article?.rationale ? [`  Why: ${article.rationale}`] : []),
      ];
    },
  );
  return findings.length > 0 ? [heading, ...sections.flat()].map(printable) : [];
}
