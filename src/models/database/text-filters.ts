import { is, unwrap } from "../../source/syntax/nodes.js";
import { conditionIn, HOLE, type SqlCondition } from "../../source/text/sql.js";
import { libraryOf } from "../values/database.js";
import { evaluate, textOf } from "../values/evaluate.js";
import { propertyOf } from "../values/members.js";
import { sourcesOf } from "../values/origins.js";
import { type Argument, type Expression, lastCallOf } from "../values/value.js";
import { tableIn } from "./drizzle.js";
import { plain } from "./names.js";
import { EVERY_ROW, type Limit, type Predicate, unread } from "./predicate.js";

/** A text as far as it is known, with a numbered mark for each of the `holes`. */
interface Text {
  text: string;
  holes: Expression[];
}

const MAX_DEPTH = 12;

export function textIn(expression: Expression): Text {
  const holes: Expression[] = [];
  const write = (part: Expression, depth: number, isBound = false): string => {
    const node = unwrap(part.node);
    const inner = (each: typeof node, bound = false): string => write({ ...part, node: each }, depth + 1, bound);
    const known = (isBound ? undefined : textOf(part)) ?? schemaNameOf(part);
    if (known !== undefined) return known;
    const template = is(node, "TaggedTemplateExpression") ? node.quasi : isBound ? undefined : node;
    if (is(template, "TemplateLiteral"))
      return template.quasis
        .map(({ value }, at) => {
          const next = template.expressions[at];
          return value.raw + (next ? inner(next, template !== node) : "");
        })
        .join("");
    if (is(node, "BinaryExpression") && node.operator === "+" && !isBound) return inner(node.left) + inner(node.right);
    const value = evaluate(part);
    const held = isBound ? undefined : (propertyOf(value, "text") ?? propertyOf(value, "sql"));
    const [only, other] = held ? [held] : sourcesOf(part);
    if (only && !other && depth < MAX_DEPTH) return write(only, depth + 1, isBound);
    return `${HOLE}${holes.push(part) - 1}`;
  };
  return { text: write(expression, 0), holes };
}

/** The name of a table or column of Drizzle's: `bookings`, `bookings.fleetId`. */
export function schemaNameOf(argument: Argument | undefined): string | undefined {
  const value = evaluate(argument);
  if (value.kind !== "external" || !libraryOf(value)) return undefined;
  const last = value.steps.at(-1);
  if (!last || !("name" in last)) return tableIn(value)?.name;
  const owner = { ...value, steps: value.steps.slice(0, -1) };
  const table = lastCallOf(owner) && tableIn(owner);
  return table && `${table.name}.${last.name}`;
}

/** The limit on a name that may be qualified, as `public.bookings.fleet_id` is. */
export function limitOn(name: string, value?: Expression): Limit {
  const [column = "", qualifier] = name.replaceAll("$", "").split(".").reverse();
  return { column, qualifier, value };
}

/** What SQL says. `bound` gives the value of a placeholder such as `$1` or `:id`. */
export function sqlFilter(sql: Expression, bound?: (placeholder: string) => Expression | undefined): Predicate {
  const { text, holes } = textIn(sql);
  let count = 0;
  const convert = (condition: SqlCondition): Predicate => {
    if ("all" in condition) return { all: condition.all.map(convert) };
    if ("any" in condition) return { any: condition.any.map(convert) };
    if ("unread" in condition) {
      const mayLimit = (column: string): boolean =>
        condition.unread.some((token) => token.includes(HOLE) || plain(token).includes(plain(column)));
      return unread(sql, "its SQL is not simple enough to read", mayLimit);
    }
    const { column, value } = condition;
    return limitOn(column, value.startsWith(HOLE) ? holes[Number(value.slice(HOLE.length))] : bound?.(value));
  };
  return convert(conditionIn(text.replace(/(?<!\?)\?(?!\?)/g, () => `$${++count}`)));
}

/** What PostgREST's `seat.eq.1,and(fleet_id.eq.2,seat.gt.3)` says. */
export function postgrestFilter(source: Expression): Predicate {
  const groups: Predicate[][] = [[]];
  const whole = { any: groups[0] ?? [] };
  for (const [token] of textIn(source).text.matchAll(/(?:not\.)?(?:and|or)\(|\)|[^,()\s][^,()]*(?:\([^()]*\))?/g)) {
    const [column = "", operator] = token.split(".");
    const inner: Predicate[] = [];
    if (token === ")") groups.pop();
    else if (token.endsWith("(")) {
      groups.at(-1)?.push(column === "not" ? EVERY_ROW : token === "or(" ? { any: inner } : { all: inner });
      groups.push(inner);
    } else if (column.includes(HOLE)) groups.at(-1)?.push(unread(source, "its filter cannot be read"));
    else groups.at(-1)?.push(operator === "eq" || operator === "in" ? { column } : EVERY_ROW);
  }
  return whole;
}
