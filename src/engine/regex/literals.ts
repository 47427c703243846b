/** An escape, a class, or any other character, then its quantifier. */
const TOKEN =
  /(\\[pPu]\{[^}]*\}|\\k<\w+>|\\u[\da-f]{4}|\\x[\da-f]{2}|\\c.|\\\d+|\\.|\[(?:\\.|[^\]\\])*\]|.)([*+?]\??|\{\d*,?\d*\}\??)?/gis;
const SHORTEST = 3;

/** Texts of which every match of a regex holds one, or nothing if that cannot be told. Looking for them is far quicker. */
export function literalsOf({ source, flags }: RegExp): string[] | undefined {
  if (/[iv]/.test(flags)) return undefined;
  const longest = [""];
  let [depth, run] = [0, ""];
  for (const [, atom = "", count] of source.matchAll(TOKEN)) {
    const character = /^(?:[^\\[().|^$]|\\[^\w])$/.test(atom) && !count && depth === 0 ? atom.at(-1) : undefined;
    run = character === undefined ? "" : run + character;
    if (atom === "(" || atom === ")") depth += atom === "(" ? 1 : -1;
    if (atom === "|" && depth === 0) longest.push("");
    if (run.length > (longest.at(-1) ?? "").length) longest[longest.length - 1] = run;
  }
  return longest.every((text) => text.length >= SHORTEST) ? longest : undefined;
}
