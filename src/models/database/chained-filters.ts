import { type Call, enclosing, type FunctionNode, is, keyOf, unwrap } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { capitalize } from "../../source/text/casing.js";
import { evaluate } from "../values/evaluate.js";
import type { Expression } from "../values/value.js";
import { BuilderWalk } from "./builders.js";
import { condition, nullFilter } from "./expression-filters.js";
import { plain } from "./names.js";
import type { FilterReader } from "./object-filters.js";
import { EVERY_ROW, type Predicate, unread } from "./predicate.js";
import { postgrestFilter } from "./text-filters.js";

/** A WHERE clause so far. AND binds more tightly than OR, so a later `where` adds only to the `last` side. */
export interface Clause {
  earlier: Predicate;
  last?: Predicate | undefined;
  /** What may limit the rows whichever side holds, as a join does. */
  beside: Predicate;
}

export const EMPTY: Clause = { earlier: { any: [] }, beside: EVERY_ROW };

/** What the methods that are chained onto a builder say. */
export function chainedFilter(builder: Expression, start: Clause, reader: FilterReader): Predicate {
  return predicateOf(walkFor(reader).from(builder, start));
}

/** What a callback adds to the builder that it gets, as a parameter or as `this`. */
export function groupFilter({ node, frame }: Expression<FunctionNode>, reader: FilterReader): Predicate {
  const [parameter] = node.params;
  const binding = is(parameter, "Identifier") ? bindingOf(parameter) : undefined;
  if (binding) return predicateOf(walkFor(reader).through(binding, { node: binding.id, frame }, EMPTY));
  const uses = frame.source.tree
    .within(node, "ThisExpression")
    .filter((each) => enclosing(each, "FunctionExpression") === node);
  const clause = uses.reduce((state, use) => {
    const next = walkFor(reader).from({ node: use, frame }, state);
    return enclosing(use, "BlockStatement", "IfStatement") === node.body ? next : join([state, next]);
  }, EMPTY);
  return predicateOf(clause);
}

function predicateOf({ earlier, last = EVERY_ROW, beside }: Clause): Predicate {
  return { all: [{ any: [earlier, last] }, beside] };
}

function join(clauses: Clause[]): Clause {
  return {
    earlier: { any: clauses.map(({ earlier }) => earlier) },
    last: clauses.some(({ last }) => last) ? { any: clauses.map(({ last = EVERY_ROW }) => last) } : undefined,
    // A doubt on one path is enough.
    beside: { all: clauses.map(({ beside }) => beside) },
  };
}

function walkFor(reader: FilterReader): BuilderWalk<Clause> {
  return new BuilderWalk<Clause>(reader.syntax, {
    link: (clause, name, call) => afterLink(clause, name, call, reader),
    escape: (clause, at, isContinued) =>
      doubted(clause, unread(at, "its builder is passed on, and may be added to", isContinued)),
    join,
  });
}

function doubted(clause: Clause, doubt: Predicate): Clause {
  return { ...clause, beside: { all: [clause.beside, doubt] } };
}

/** Knex's `.or.where` is `orWhere`, and `.not.where` is `whereNot`. */
function fullNameOf(name: string, { callee }: Call): string {
  const prefix = is(callee, "MemberExpression") ? keyOf(callee.object) : undefined;
  return prefix === "or" ? `or${capitalize(name)}` : prefix === "not" ? `${name}Not` : name;
}

export function afterLink(before: Clause, method: string, call: Expression<Call>, reader: FilterReader): Clause {
  const { syntax } = reader;
  const name = syntax.prefixes ? fullNameOf(method, call.node) : method;
  const clause = syntax.has("resets", name) ? { ...EMPTY, beside: before.beside } : before;
  const args = call.node.arguments.map((node) => ({ node, frame: call.frame }));
  if (syntax.has("opaque", name)) return doubted(clause, unread(call, `\`${name}\` may add a filter`));
  if (syntax.has("joins", name)) {
    const text = plain(args.map(({ node }) => call.frame.source.text.slice(...node.range)).join());
    return doubted(
      clause,
      unread(call, "the conditions of a join are not read", (column) => text.includes(plain(column))),
    );
  }
  const isSql = name.endsWith("Raw");
  if (syntax.has("orWhere", name) || syntax.has("orOther", name)) {
    const last = syntax.has("orWhere", name) ? condition(args, reader, isSql) : EVERY_ROW;
    return { ...clause, earlier: { any: clause.last ? [clause.earlier, clause.last] : [] }, last };
  }
  const added = syntax.has("where", name) ? condition(args, reader, isSql) : otherCondition(name, call, args, reader);
  // `whereNot` limits nothing, yet an `orWhere` after it is a second side.
  const part = added ?? (name.startsWith("where") ? EVERY_ROW : undefined);
  if (part) return { ...clause, last: { all: [clause.last ?? EVERY_ROW, part] } };
  const isAdded = syntax.neutral && !syntax.has("neutral", name) && !syntax.has("runs", name);
  return isAdded ? doubted(clause, unread(call, `\`${name}\` may add a filter`)) : clause;
}

function otherCondition(
  name: string,
  { node, frame }: Expression<Call>,
  args: Expression[],
  reader: FilterReader,
): Predicate | undefined {
  const [first] = args;
  if (reader.syntax.has("isNull", name)) return nullFilter(first);
  if (first && reader.syntax.has("whereAny", name))
    return reader.syntax.or && evaluate(first).kind !== "constant"
      ? reader.read(first, { isChoice: true })
      : postgrestFilter(first);
  const callee = unwrap(node.callee);
  const before =
    reader.syntax.has("completes", name) && is(callee, "MemberExpression") ? unwrap(callee.object) : undefined;
  const column = is(before, "CallExpression") ? before.arguments[0] : undefined;
  return column && condition([{ node: column, frame }, ...args], reader);
}
