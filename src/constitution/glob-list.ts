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
