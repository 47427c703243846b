import { blocks, type Constitution, type Problem } from "../../constitution/article.js";
import type { GuideScope } from "../../constitution/statements/guides.js";
import { type PlacedStatement, readSources } from "../../constitution/statements/sources.js";
import { isAdvice } from "../../constitution/statements/take.js";
import { scopeFilter } from "../../source/project/globs.js";
import type { Project } from "../../source/project/project.js";
import { enumerate } from "../../source/text/phrases.js";
import type { Compiled } from "./compiled.js";

type StatementStatus = "enforced" | "partly" | "manual";

export interface BoundStatement extends PlacedStatement {
  status: StatementStatus;
  /** The IDs of the articles that quote it. */
  articles: string[];
}

export interface Statements {
  statements: BoundStatement[];
  problems: Problem[];
}

/** Joins the statements of a constitution's sources to the articles that quote them. */
export function bindStatements(
  constitution: Constitution,
  articles: readonly Compiled[],
  project: Project,
): Statements {
  const { statements: read, problems } = readSources(constitution, project);
  const statements = read.map((each): BoundStatement => ({ ...each, status: "manual", articles: [] }));
  const essences = statements.map(({ text }) => essenceOf(text));

  for (const compiled of articles) {
    const { id, level, fields } = compiled.article;
    const { value: quotes = [], file = "", line = 1 } = fields.enforces ?? {};
    const home = project.nameOf(file);
    // An article from another project quotes that one's prose.
    if (file !== constitution.file && (home === undefined || project.files.excludes(home))) continue;
    const isWhole = compiled.state === "enforced" && !compiled.gap && !fields.partly?.value;

    for (const quote of quotes) {
      const fail = (message: string): void => void problems.push({ file, line, message, blocking: false });
      const { indexes, isAmbiguous } = quotedBy(essenceOf(quote), essences);
      const quoted = indexes.flatMap((index) => statements[index] ?? []);
      if (isAmbiguous) {
        const places = enumerate(
          quoted.map(({ place }) => place),
          "and",
          3,
        );
        fail(`${id} quotes "${quote}", which stands in ${places}. Quote more of the one that it enforces.`);
        continue;
      }
      if (quoted.length === 0)
        fail(
          `${id} quotes "${quote}", which no source says. See that the article still fits, and quote the new words.`,
        );
      for (const statement of quoted.filter(({ scope }) => quoted.length === 1 || meets(compiled, scope, project))) {
        if (!statement.articles.includes(id)) statement.articles.push(id);
        if (compiled.state === "enforced" && statement.status !== "enforced")
          statement.status = isWhole && (blocks(level) || isAdvice(statement)) ? "enforced" : "partly";
      }
    }
  }
  return { statements, problems };
}

/** The guides of two folders may have the same words, and an article be for one of them. */
function meets({ inScope }: Compiled, scope: GuideScope, project: Project): boolean {
  const isReached = scope && scopeFilter(scope, [], "**");
  return !isReached || project.files.names().some((name) => isReached(name) && inScope(name));
}

/** What is left of a text without its line wraps, emphasis, case and closing stop. */
export function essenceOf(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/[\s*_`~"'‘’“”|]/g, "")
    .replace(/[.!:;。]+$/, "");
}

/** Guides repeat one another, so a quote may be of several statements, as long as they are alike. */
function quotedBy(quote: string, essences: readonly string[]): { indexes: number[]; isAmbiguous: boolean } {
  const where = (test: (essence: string, index: number) => boolean): number[] =>
    essences.flatMap((essence, index) => (test(essence, index) ? index : []));
  const exact = where((essence) => essence === quote);
  const indexes = exact.length > 0 || quote === "" ? exact : where((essence) => essence.includes(quote));
  if (indexes.length > 0) return { indexes, isAmbiguous: new Set(indexes.map((index) => essences[index])).size > 1 };

  // It may run over several sentences of a paragraph.
  for (const first of where((essence) => essence !== "" && quote.startsWith(essence))) {
    let [rest, next] = [quote, first];
    for (let essence = essences[next]; essence && rest.startsWith(essence); essence = essences[++next])
      rest = rest.slice(essence.length).replace(/^[.!:;。]+/, "");
    if (rest === "") return { indexes: where((_, index) => index >= first && index < next), isAmbiguous: false };
  }
  return { indexes: [], isAmbiguous: false };
}
