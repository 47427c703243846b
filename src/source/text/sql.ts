import type { Effect } from "../libraries/databases.js";
import { words } from "./phrases.js";

/** What a statement of SQL does, and to which table. */
export interface Statement {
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
