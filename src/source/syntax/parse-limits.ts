import { spawnSync } from "node:child_process";
import { PACKAGE_FOLDER } from "../../package.js";
import { inMegabytes, LIMITS } from "../text/limits.js";

/** The native parser recurses, and several times this depth would overflow its stack and end the process. */
const SAFE_DEPTH = 1000;
const TRIAL = 'import("oxc-parser").then((oxc) => oxc.parseSync(process.argv[1], fs.readFileSync(0, "utf8")).program)';

/** Why a script must not be given to a parser, if it must not. */
export function refusalToParse(name: string, text: string): string | undefined {
  if (text.length > LIMITS.scriptSize) return `it is larger than the ${inMegabytes(LIMITS.scriptSize)} that are parsed`;
  if (text.length < SAFE_DEPTH * 2 || !mayBeDeep(text)) return undefined;
  // The estimate also counts what stands in strings, so a process that can be spared settles it.
  const { signal, status } = spawnSync(process.execPath, ["-e", TRIAL, `file${/\.\w+$/.exec(name)?.[0] ?? ".js"}`], {
    input: text,
    cwd: PACKAGE_FOLDER,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
  });
  return signal !== null || (status ?? 0) > 1 ? "its code is nested too deeply to parse" : undefined;
}

const [IN_WORD, OPENS, CLOSES, ENDS, OPERATES, SEPARATES] = [0, 1, 2, 3, 4, 5];
const [NEWLINE, CLOSING_BRACE] = [10, 125];
const ROLES = new Uint8Array(128);
["([{", ")]}", ",;", "+-*/%&|^?.!~<=`", " \t\r\n:"].forEach((characters, index) => {
  for (const character of characters) ROLES[character.charCodeAt(0)] = index + 1;
});

/**
 * Counts open brackets, and inside each the operators since the last comma or statement. `if (a) if (b) …`, `new new …` and
 * labels nest with neither, and each level of those takes a word, so words are counted alike.
 */
function mayBeDeep(text: string): boolean {
  const floors: number[] = [];
  const wordFloors: number[] = [];
  let depth = 0;
  let words = 0;
  let previous: number = SEPARATES;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const role = code < 128 ? (ROLES[code] as number) : IN_WORD;
    if (role === previous && (role === IN_WORD || (role === SEPARATES && code !== NEWLINE))) continue;
    previous = role;
    if (role === IN_WORD) words++;
    else if (role === OPERATES) depth++;
    else if (role === OPENS) {
      floors.push(++depth);
      wordFloors.push(words);
    } else if (role === CLOSES) {
      depth = (floors.pop() ?? 1) - 1;
      words = wordFloors.pop() ?? 0;
    }
    if (role === ENDS || code === CLOSING_BRACE) words = wordFloors.at(-1) ?? 0;
    // Only a line that has added to the depth needs to be looked at.
    const floor = floors.length > 0 ? (floors[floors.length - 1] as number) : 0;
    if (role === ENDS || (code === NEWLINE && depth > floor && endsStatement(text, index))) depth = floor;
    if (depth > SAFE_DEPTH || words > SAFE_DEPTH * 2) return true;
  }
  return text.length > SAFE_DEPTH * 10 && text.split("else").length > SAFE_DEPTH;
}

/** A line break with no operator on either side. The stars and slashes of comments do not count. */
const PLAIN_BREAK = /(?<![-+%&|^?.:=>,][ \t\r]{0,3})\n[ \t]*(?![ \t]|[-+%&|^?.:([`])/y;

function endsStatement(text: string, index: number): boolean {
  PLAIN_BREAK.lastIndex = index;
  return PLAIN_BREAK.test(text);
}
