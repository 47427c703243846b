import type { Effect } from "../libraries/databases.js";
import { words } from "./phrases.js";

/** What a statement of SQL does, and to which table. */
export interface Statement {
  effect: Effect;
  table: string | undefined;
}

const TOKEN = /--.*|\/\*[^]*?\*\/|'[^']*'|[\w$?."`[\]]+|[()]/g;
const OPENERS = words("select insert update delete with");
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
    if (token === "update" && near.includes("set")) return on("update", at + 1);
    if (token === "delete" && near[1] === "from") return on("delete", at + 2);
  }
  const from = tokens.indexOf("from");
  return from > 0 && tokens.includes("select") ? on("read", from + 1) : undefined;
}
