import { whyUnreadable } from "../../constitution/markdown.js";
import { type Clause, describeClause, every, namesLibrary } from "../../constitution/sentences/clause.js";
import { understand } from "../../constitution/sentences/understand.js";
import { findGuides, type GuideScope, withImported, joinedScope } from "../../constitution/statements/guides.js";
import { readStatements } from "../../constitution/statements/read-statements.js";
import { placed, type PlacedStatement } from "../../constitution/statements/sources.js";
import { takeStatement } from "../../constitution/statements/take.js";
import { scopeFilter } from "../../source/project/globs.js";
import type { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { enumerate } from "../../source/text/phrases.js";
import type { Example, Proposal } from "./measure-habit.js";

/** An article for one or more statements that make the same demand. */
export interface Stated {
  proposal: Proposal;
  sources: Example[];
}

/** The guides that are worth listing as sources, each with its statements and those that it imports. */
export function guidesOf(project: Project, also: readonly string[] = []): Map<string, PlacedStatement[]> {
  const guides = new Map<string, PlacedStatement[]>();
  const seen = new Set<string>();
  for (const guide of new Set([...also, ...project.derive(findGuides).names])) {
    const statements = [...withImported(guide, project)].flatMap(([file, scope]) => {
      const text = readSource(project, file)?.text ?? "";
      // CLAUDE.md is often a link to AGENTS.md.
      const isNew = seen.size < seen.add(`${scope?.join() ?? ""}\n${text}`).size;
      return isNew && !whyUnreadable(text) ? placed(file, readStatements(text), scope) : [];
    });
    // A guide for contributors is mostly about forks and pull requests, which no review of the code can judge.
    const isWorthwhile = !/CONTRIBUTING/i.test(guide) || statedIn(statements, project).length > 0;
    if (statements.length > 0 && isWorthwhile) guides.set(guide, statements);
  }
  return guides;
}

/** Articles for the statements that the grammar understands. */
export function statedIn(statements: readonly PlacedStatement[], project: Project): Stated[] {
  const all = statements.flatMap((statement) => {
    const taken = takeStatement(statement, project);
    const parts = taken?.parts.filter((part) => !onlyDescribes(statement, part.clauses));
    return taken && parts ? parts.map((part) => ({ ...taken, part, statement })) : [];
  });
  // "Never use yarn" adds nothing to "Use pnpm".
  const chosen = all.find(({ part }) => managersIn(part.clauses).allow);
  const isImplied = ({ part }: (typeof all)[number]): boolean =>
    managersIn(part.clauses).deny?.every((name) => !managersIn(chosen?.part.clauses ?? []).allow?.includes(name)) ===
    true;
  const folded = all.map((each) =>
    chosen && isImplied(each) ? { ...each, part: { ...chosen.part, level: each.part.level } } : each,
  );
  const byDemand = groupBy(folded, (each) => {
    const { clauses, level } = each.part;
    if (requiredBy(clauses).length > 0) return `stack ${level}`;
    // What a folder's guide repeats from the project's needs no article of its own.
    const covers = (other: Demand): boolean =>
      !scopeOfDemand(other) && other.part.level <= level && demandOf(other.part.clauses) === demandOf(clauses);
    return demandOf(clauses) + (scopeOfDemand(each) && !folded.some(covers) ? level : "");
  });
  return [...byDemand.values()].flatMap(articleFor);
}

/** The part of a statement that makes one demand. */
interface Demand {
  statement: PlacedStatement;
  part: { sentence: string; clauses: readonly Clause[]; level: string };
  partly: boolean;
}

/** Every project gets the article on secrets, for all its files. */
function scopeOfDemand({ statement, part }: Demand): GuideScope {
  return categoryOf(part.clauses) === "Security" ? undefined : statement.scope;
}

function articleFor(group: readonly Demand[]): Stated | [] {
  // The plainest wording speaks for all, and the strictest level.
  const part = group.map((each) => each.part).sort((a, b) => a.sentence.length - b.sentence.length)[0];
  if (!part) return [];
  const partly = group.some((each) => each.partly);
  const quotes = [...new Set(group.map(({ statement }) => statement.text))];
  // However many statements name the stack, it is one article.
  const required = [...new Set(group.flatMap((each) => requiredBy(each.part.clauses)))];
  const isStack = group.length > 1 && required.length > 0;
  const require = required.filter((entry) => !required.some((other) => other.startsWith(`${entry}@`)));
  const scope = group.map(scopeOfDemand).reduce(joinedScope);
  return {
    proposal: {
      ...(scope && { scope: [...scope] }),
      category: categoryOf(part.clauses),
      name: isStack ? "The stack is the one that the guides name" : nameOf(part),
      level: group.some((each) => each.part.level === "L2") ? "L2" : "L3",
      keys: {
        ...(isStack ? { use: "dependencies", options: { require } } : { check: part.sentence }),
        enforces: quotes.length > 1 ? quotes : quotes[0],
        ...(partly && { partly }),
      },
      rationale: `It reports ${isStack ? "a project that lacks one of these, or has another version" : part.clauses.map(describeClause).join("; and ")}.`,
    },
    sources: group.map(({ statement: { file, line } }) => ({ file, line })),
  };
}

/** A line about a tool says more than is checked, such as its purpose or a version that may be stale. */
function nameOf({ sentence, clauses }: { sentence: string; clauses: readonly Clause[] }): string {
  const required = requiredBy(clauses);
  if (required.length > 0) return `The project depends on ${enumerate(required)}`;
  const { allow } = managersIn(clauses);
  return allow ? `Packages are installed with ${enumerate(allow, "or")}` : sentence;
}

/** The package managers that some clauses allow or deny, if that is all they do. */
function managersIn([only, other]: readonly Clause[]): { allow?: string[]; deny?: string[] } {
  const isOfManagers = only && !other && "use" in only.keys && only.keys.use === "package-manager";
  return (isOfManagers && "options" in only.keys && only.keys.options) || {};
}

/** A constitution's stack binds the project. A guide tells what is there or what it is for, and the manifest cannot show that it is used so. */
function onlyDescribes({ file }: PlacedStatement, clauses: readonly Clause[]): boolean {
  const isOfStack = clauses.every(
    (clause) =>
      "use" in clause.keys && clause.keys.use === "dependencies" && (clause.isPartial === true || namesLibrary(clause)),
  );
  return isOfStack && !/constitution/i.test(file);
}

/** The packages that some clauses ask for, if that is all they do. */
function requiredBy(clauses: readonly Clause[]): string[] {
  const lists = every(clauses, (clause) =>
    "use" in clause.keys && namesLibrary(clause) ? (clause.keys.options as { require: string[] }).require : undefined,
  );
  return lists?.flat() ?? [];
}

function categoryOf(clauses: readonly Clause[]): Proposal["category"] {
  const rules = JSON.stringify(clauses.map(({ keys }) => keys));
  if (rules.includes("secrets")) return "Security";
  if (rules.includes("test-file") || clauses.some(({ survives }) => survives === "tests")) return "Testing";
  if (clauses.some(({ grounds }) => JSON.stringify(grounds ?? []).includes("express"))) return "API Design";
  return /restricted-imports|workspace|cycles|"dependencies"|"database"|"http"/.test(rules)
    ? "Architecture"
    : "Code Quality";
}

function demandOf(clauses: readonly Clause[]): string {
  return JSON.stringify(clauses.map(({ keys, scope, exclude }) => [keys, scope, exclude]));
}

/** Whether two proposals make the same demand, in whatever words. */
export function isSameDemand(a: Proposal, b: Proposal): boolean {
  const [first, second] = [a, b].map(({ keys: { check } }) =>
    typeof check === "string" ? understand(check) : undefined,
  );
  return first !== undefined && second !== undefined && demandOf(first) === demandOf(second);
}

/** Whether a guide has settled what a habit is about. Beside one that gives a case for names, a habit could only repeat or contradict it. */
export function isSameSubject(stated: Proposal, habit: Proposal): boolean {
  const namingIn = ({ keys: { check } }: Proposal): string[] =>
    (typeof check === "string" ? (understand(check) ?? []) : []).flatMap(({ keys, scope }) =>
      "use" in keys && keys.use.endsWith("-naming") && !scope ? Object.keys(keys.options ?? {}) : [],
    );
  const isSame =
    isSameDemand(stated, habit) || namingIn(stated).some((what) => what !== "match" && namingIn(habit).includes(what));
  const isReached = scopeFilter(stated.scope ?? [], [], "**");
  return isSame && (!stated.scope || (habit.scope?.every((glob) => isReached(`${glob}/a.ts`)) ?? false));
}
