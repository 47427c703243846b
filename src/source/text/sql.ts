import type { Effect } from "../libraries/databases.js";
import { words } from "./phrases.js";

/** What a statement of SQL does, and to which table. */
interface Statement {
  effect: Effect;
  table: string | undefined;
  /** The names between an update's `SET` and its `WHERE`. */
  assigned?: string[];
  /** A read has a limit, sums its rows up, looks one up by an ID, or ends in a part that is not known. */
  mayBeBounded?: boolean;
}

const TOKEN = /--.*|\/\*[^]*?\*\/|'[^']*'|[\w$?."`[\]]+|[()=]/g;
const OPENERS = words("select insert update delete with");
const BOUNDING = words("limit top fetch group");
const DEFINING = words("create drop alter");

/** Reads a text as SQL. Of `WITH old AS (SELECT …) DELETE FROM pets`, it gives the part that writes. */
export function statementIn(text: string): Statement | undefined {
  const written = (text.match(TOKEN) ?? []).filter((token) => !/^(?:--|\/\*|')/.test(token));
  const tokens = written.map((token) => token.toLowerCase());
  const [first = "", second] = tokens;
  if (DEFINING.has(first) && second === "table") return { effect: "raw", table: undefined };
  if (!OPENERS.has(first)) return undefined;
  const on = (effect: Effect, at: number): Statement => ({
    effect,
    table: written[at]?.replace(/["`[\]]/g, "").replace(/.*\./, ""),
  });
  const follows = (word: string, ...next: string[]): boolean =>
    tokens.some((token, at) => token === word && next.includes(tokens[at + 1] ?? ""));
  for (const [at, token] of first === "with" ? tokens.entries() : [[0, first] as const]) {
    const near = tokens.slice(at, at + 5);
    if (token === "insert" && near.includes("into")) {
      const mayExist = near[1] !== "into" || follows("on", "conflict", "duplicate") || follows("not", "exists");
      return on(mayExist ? "upsert" : "create", at + near.indexOf("into") + 1);
    }
    if (token === "update" && near.includes("set")) {
      const end = tokens.indexOf("where", at);
      return {
        ...on("update", at + 1),
        assigned: written.slice(tokens.indexOf("set", at) + 1, end < 0 ? undefined : end),
      };
    }
    if (token === "delete" && near[1] === "from") return on("delete", at + 2);
  }
  const from = tokens.indexOf("from");
  if (from < 0 || !tokens.includes("select")) return undefined;
  return { ...on("read", from + 1), mayBeBounded: tokens.some(bounds) || text.trimEnd().endsWith("?") };
}

function bounds(token: string, at: number, tokens: readonly string[]): boolean {
  const next = tokens[at + 1];
  const isId = token.replace(/["`]/g, "").split(".").at(-1) === "id";
  return BOUNDING.has(token) || (next === "(" && (token === "count" || token === "sum")) || (next === "=" && isId);
}

/** What a condition says: that a column equals a value, both or either of several things, or something that is not read. */
export type SqlCondition =
  { column: string; value: string } | { all: SqlCondition[] } | { any: SqlCondition[] } | { unread: string[] };

/** Stands, with a number after it, for a part of a text that is not known. Knex binds a name with the same mark. */
export const HOLE = "??";

const CONDITION_TOKEN = /--.*|\/\*[^]*?\*\/|'[^']*'|::\w+|:\.\.\.\w+|[\w$?:@."`[\]]+|[<>!=]+|\S/g;
const AFTER_WHERE = words("group order limit offset having returning for fetch window ;");
const COMBINING = words("union intersect except with");
const VALUE = /^(?:[?$:@'\d]|true$|false$)/;

/** Reads a condition such as `b.fleet_id = ? AND seat > 1`, or the WHERE clause of a statement. */
export function conditionIn(text: string): SqlCondition {
  const tokens = (text.match(CONDITION_TOKEN) ?? []).filter((token) => !/^(?:--|\/\*|::)/.test(token));
  return OPENERS.has(tokens[0]?.toLowerCase() ?? "") ? whereOf(tokens) : conditionOf(tokens);
}

function whereOf(tokens: string[]): SqlCondition {
  // The table is that of the first FROM, which in `SELECT EXISTS (SELECT 1 FROM …)` is a subquery's.
  const lower = tokens.map((token) => token.toLowerCase());
  const inner = lower[0] === "select" ? lower.lastIndexOf("select", lower.indexOf("from")) : 0;
  if (inner > 0) return whereOf(split(tokens.slice(inner), words(")"))[0] ?? []);
  const [head = [], rest = []] = split(tokens, words("where"));
  const [clause = []] = split(rest, AFTER_WHERE);
  if (split(tokens, COMBINING).length > 1) return { unread: tokens };
  // A join, a subquery or a part that is not known may hold a condition too.
  const from = head.findIndex((token) => /^(?:from|set)$/i.test(token));
  const sources = head.slice(from).filter((token, at, all) => !token.startsWith(HOLE) || all[at - 1] !== "=");
  const isPlain = !sources.some((token) => /^(?:join|select)$/i.test(token) || token.startsWith(HOLE));
  return { all: [conditionOf(clause), ...(isPlain ? [] : [{ unread: sources }])] };
}

/** The runs of tokens between some words, outside parentheses. */
function split(tokens: readonly string[], separators: ReadonlySet<string>): string[][] {
  const runs: string[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0 && separators.has(token.toLowerCase())) runs.push([]);
    else runs.at(-1)?.push(token);
    depth += Number(token === "(") - Number(token === ")");
  }
  return runs;
}

function conditionOf(tokens: string[]): SqlCondition {
  const [sides, parts] = [split(tokens, words("or")), split(tokens, words("and"))];
  if (sides.length > 1) return { any: sides.map(conditionOf) };
  if (parts.length > 1) return { all: parts.map(conditionOf) };
  if (tokens[0] === "(" && tokens.at(-1) === ")") return conditionOf(tokens.slice(1, -1));
  // In `seat = 1 ${more}`, what follows the value may be further conditions.
  const last = tokens.at(-1) ?? "";
  if (last.startsWith(HOLE) && tokens.length > 3)
    return { all: [conditionOf(tokens.slice(0, -1)), { unread: [last] }] };
  const [left = "", operator = "", right = "", more = ""] = tokens.map((token) => token.replace(/["`[\]]/g, ""));
  const isName = (token: string): boolean => /^[a-z_][\w.]*$/i.test(token) && !VALUE.test(token);
  if (operator === "=" && VALUE.test(left) && isName(right)) return { column: right, value: left };
  const isEquality = isName(left) && /^(?:=|in)$/i.test(operator);
  const value = right === "(" ? more : right.toLowerCase() === "any" ? (tokens[4] ?? "") : right;
  if (isEquality && VALUE.test(value)) return { column: left, value };
  if (isName(left) && /^is null$/i.test(`${operator} ${right}`)) return { column: left, value: right };
  const isOther = /^(?:[<>]=?|<>|!=|is|not|i?like|between)$/i.test(operator) || left.toLowerCase() === "not";
  return isOther ? { all: [] } : { unread: tokens };
}
