import { lazy } from "../package.js";
import type { Source } from "../source/project/source.js";
import type { Range } from "../source/text/lines.js";
import { maskSecrets } from "./masking.js";
import type { Match } from "./matcher.js";

const PLACEHOLDER = /\{\{\s*([\w.]+)\s*\}\}/g;
const LONGEST = 80;

/** The names between double braces in a message. */
export function placeholdersIn(message: string | undefined): string[] {
  return Array.from(message?.matchAll(PLACEHOLDER) ?? [], ([, name = ""]) => name);
}

/** Gives a match's captures as a report may show them: on one line, short, and with secrets masked. `{{0}}` is all of it. */
export function captureReader(source: Source, suspects: readonly Range[]): (match: Match) => Map<string, string> {
  const masked = lazy(() => maskSecrets(source.name, source.text, suspects));
  const shown = ({ text, range }: { text: string; range?: Range }, { range: whole }: Match): string => {
    const hidden = range ? masked().slice(...range) : inMasked(text, whole, source.text, masked());
    const line = hidden.replace(/\s*[\r\n]\s*/g, " ");
    return line.length > LONGEST ? `${line.slice(0, LONGEST - 1)}…` : line;
  };
  return (match) => {
    const all = [["0", { text: "", range: match.range }] as const, ...(match.captures?.() ?? [])];
    return new Map(all.map(([name, capture]) => [name, shown(capture, match)]));
  };
}

/** A regex's group lies in its match or, in a lookaround, near it. One that is not found is of several lines, and is hidden. */
function inMasked(group: string, [start]: Range, text: string, masked: string): string {
  const after = text.indexOf(group, start);
  const at = after < 0 ? text.lastIndexOf(group, start) : after;
  return at < 0 ? "…" : masked.slice(at, at + group.length);
}

/** Braces that name no capture stay as they are written. */
export function fill(message: string, captures: () => ReadonlyMap<string, string>): string {
  return message.includes("{{")
    ? message.replace(PLACEHOLDER, (written, name: string) => captures().get(name) ?? written)
    : message;
}
