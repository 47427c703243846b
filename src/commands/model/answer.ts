import { isRecord } from "../../constitution/fields.js";
import { parseOrNothing } from "../../source/project/json.js";

/** The list under a key of a reply. Models like to wrap JSON in a fence or a sentence, and their commands in an envelope. */
export function listIn(text: string, key: string): unknown[] | undefined {
  const fenced = Array.from(text.matchAll(/^```(?:json)?\s*\n([^]*?)^```/gm), ([, inner = ""]) => inner);
  // Of two answers, neither can be trusted to be the one.
  const candidates =
    fenced.length > 1 ? [text] : [text, ...fenced, text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1)];
  for (const value of candidates.map(parseOrNothing)) {
    const inner = isRecord(value) ? (value.result ?? value.response) : undefined;
    const list = isRecord(value) ? (value[key] ?? (typeof inner === "string" ? listIn(inner, key) : undefined)) : value;
    if (Array.isArray(list)) return list as unknown[];
  }
  return undefined;
}
