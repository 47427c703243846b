import { braceExpand } from "minimatch";
import { LIMITS } from "../source/text/limits.js";

const CLOSERS: Record<string, string> = { "{": "}", "[": "]", "(": ")" };

/** Splits a comma list of globs, leaving the commas of `{ts,tsx}` alone. */
export function splitGlobs(list: string): string[] {
  const items = [""];
  const open: string[] = [];
  for (const char of list) {
    const closer = CLOSERS[char];
    if (closer) open.push(closer);
    else if (char === open.at(-1)) open.pop();
    if (char === "\n" || (char === "," && open.length === 0)) items.push("");
    else items.push(`${items.pop() ?? ""}${char}`);
  }
  return items.map(tidy).filter(Boolean);
}

function tidy(glob: string): string {
  return glob
    .trim()
    .replace(/^["'`“‘](.*)["'`”’]$/, "$1")
    .replace(/\{[^{}]*\}/g, (braces) => braces.replace(/ ?, */g, ",").replace(/^\{ +| +\}$/g, (edge) => edge.trim()))
    .replace(/\\(?![[\](){}])/g, "/")
    .replace(/^(!?)\.?\/+(?=.)/, "$1");
}

/** Whether every `{` of a glob is closed. */
export function hasBalancedBraces(glob: string): boolean {
  const unescaped = glob.replace(/\\./g, "");
  return unescaped.split("{").length === unescaped.split("}").length;
}

export const TOO_MANY_BRACES = `has braces that stand for more than ${LIMITS.braceExpansions} globs. Use \`*\` for some.`;

export function expandsTooFar(glob: string): boolean {
  const most = LIMITS.braceExpansions;
  return (
    glob.includes("{") && (glob.length > most * 10 || braceExpand(glob, { braceExpandMax: most + 1 }).length > most)
  );
}
