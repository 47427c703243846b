import type { BoundStatement } from "../../engine/compile/statements.js";
import { groupBy } from "../../source/text/groups.js";
import { count, enumerate, quote } from "../../source/text/phrases.js";
import { maskSecrets } from "../../engine/masking.js";
import { printable } from "./escaping.js";
import type { ReportedStatement } from "./model.js";

type Statuses = readonly Pick<ReportedStatement, "status">[];

/** Whether there is prose, and no rule holds the code to any of it. */
export function isAllManual(statements: Statuses = []): boolean {
  return statements.length > 0 && statements.every(({ status }) => status === "manual");
}

/** How much of the prose is enforced. Given the articles, it also says what to do if none is. Nothing where there is no prose. */
export function tallyStatements({
  statements = [],
  articles,
}: {
  statements?: Statuses;
  articles?: readonly unknown[];
}): string[] {
  const having = (wanted: ReportedStatement["status"]): number =>
    statements.filter(({ status }) => status === wanted).length;
  const tally = `${count(statements.length, "statement")}: ${having("enforced")} enforced, ${having("partly")} partly enforced, ${having("manual")} manual.`;
  const next = articles?.length
    ? "`constitution draft` has a model write articles for them."
    : "`constitution init` starts a constitution from those that it understands, and `constitution draft` adds to one.";
  return statements.length === 0 ? [] : [articles && isAllManual(statements) ? `${tally} ${next}` : tally];
}

const MAX_SAMPLE = 1500;

/** Statements for a model to read: each by its place, below its headings and its scope, with what leads to it. */
export function listStatements(statements: readonly BoundStatement[]): string[] {
  const shown = (file: string, text: string): string => printable(maskSecrets(file, text));
  const groups = groupBy(statements, ({ file, headings, leadIns, scope }) =>
    [
      `### ${shown(file, [file, ...headings.map(({ text }) => text)].join(" › "))}`,
      ...(scope ? [`Only for ${printable(enumerate(scope.map(quote)))}.`] : []),
      ...leadIns.map((text) => `> ${shown(file, text)}`),
    ].join("\n\n"),
  );
  return Array.from(groups, ([context, group]) => {
    const items = group.map(({ file, place, text, items: nested, sample, status, articles }) => {
      const lines = maskSecrets(file, sample ?? "")
        .slice(0, MAX_SAMPLE)
        .split("\n")
        .filter(Boolean);
      const covered = status === "partly" ? ` (some of it is checked by ${enumerate(articles)})` : "";
      return `- ${printable(place)} ${shown(file, [text, ...nested].join(" • "))}${covered}${lines.map((line) => `\n      ${printable(line)}`).join("")}`;
    });
    return `${context}\n\n${items.join("\n")}`;
  });
}
