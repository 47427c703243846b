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

/** The fourth role is that of an operator. */
const [OPENS, CLOSES, ENDS] = [1, 2, 3];
const NEWLINE = 10;
const ROLES = new Uint8Array(128);
["([{", ")]}", ",;", "+-*/%&|^?.!~<=`"].forEach((characters, index) => {
  for (const character of characters) ROLES[character.charCodeAt(0)] = index + 1;
});

/** Counts open brackets, and the operators since the last comma or statement inside each. */
function mayBeDeep(text: string): boolean {
  const floors: number[] = [];
  let depth = 0;
  for (let index = 0; index < text.length && depth <= SAFE_DEPTH; index++) {
    const code = text.charCodeAt(index);
    const role = code === NEWLINE && endsStatement(text, index) ? ENDS : ROLES[code];
    if (!role) continue;
    if (role === OPENS) floors.push(++depth);
    else if (role === CLOSES) depth = (floors.pop() ?? 1) - 1;
    else depth = role === ENDS ? (floors.at(-1) ?? 0) : depth + 1;
  }
  return depth > SAFE_DEPTH || (text.length > SAFE_DEPTH * 10 && text.split("else").length > SAFE_DEPTH);
}

/** A line break with no operator on either side. The stars and slashes of comments do not count. */
const PLAIN_BREAK = /(?<![-+%&|^?.:=>,][ \t\r]{0,3})\n[ \t]*(?![ \t]|[-+%&|^?.:([`])/y;

function endsStatement(text: string, index: number): boolean {
  PLAIN_BREAK.lastIndex = index;
  return PLAIN_BREAK.test(text);
}
