import { hasScript } from "../../source/project/names.js";
import { GLOBAL } from "./value.js";

/** The kinds of call that the tables of libraries know, and the two ends of a handler. */
const FAMILIES = ["database", "http", "log", "shell", "sql", "request", "response"] as const;
export type Family = (typeof FAMILIES)[number];

/** `src/auth.ts#Roles.require("admin")`, taken apart. */
export interface AccessPath {
  /** A file or a package. */
  home?: string;
  /** `*` stands for any one name. */
  path: string[];
  /** The constants that a call must start with. */
  args: unknown[];
}

export type CodeName = AccessPath | { family: Family };

const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const CONSTANT = String.raw`${STRING}|-?\d+(?:\.\d+)?|true|false|null`;
const NAME = String.raw`(?:[\p{ID_Continue}$]+|\*)`;
/** The first step may be a package, as in `fs/promises.readFile`. */
const PATH = String.raw`(?:[\w@][\w@/:-]*|${NAME})(?:\.${NAME})*`;
const ARGUMENTS = String.raw`\s*(?:(?:${CONSTANT})\s*(?:,\s*(?:${CONSTANT})\s*)*)?`;
const FORM = new RegExp(String.raw`^(?:([^#"'|]*[^#"'|\s])#)?(${PATH})(?:\((${ARGUMENTS})\))?$`, "u");

/** Says what is wrong with a name for code, and how to write one. */
export function faultInName(written: string): string | undefined {
  const bad = choicesIn(written).find((choice) => readChoice(choice).length === 0);
  if (bad === undefined) return undefined;
  if (bad === "") return `\`${written}\` has nothing on one side of a \`|\`. Name code on both.`;
  const remedy = bad.includes("(")
    ? 'Its brackets must close, and hold only constants, as in `hasRole("admin")`. In a YAML list, quote a name that has a comma.'
    : "Write `name`, `Class.method`, `src/file.ts#name` or `package#name`.";
  return `\`${bad}\` does not name code. ${remedy}`;
}

/** The choices of `a | b`. One that is malformed is left out. */
export function readName(written: string): readonly CodeName[] {
  const names = alreadyRead.get(written) ?? choicesIn(written).flatMap(readChoice);
  alreadyRead.set(written, names);
  return names;
}

const alreadyRead = new Map<string, readonly CodeName[]>();

/** The last step of a name that is no `*`: the word that code which uses it has to spell somewhere. */
export function wordOf({ path }: AccessPath): string {
  return path.findLast((name) => name !== "*" && name !== "default") ?? "";
}

/** The names in `a, hasRole("b", "c")`. */
export function splitNames(list: string): string[] {
  return splitAt(",", list, new RegExp(String.raw`\((?:${STRING}|[^)])*\)`, "g"));
}

function choicesIn(written: string): string[] {
  return splitAt("|", written, new RegExp(STRING, "g"));
}

function splitAt(separator: string, written: string, kept: RegExp): string[] {
  const masked = written.replace(kept, (text) => "_".repeat(text.length));
  let start = 0;
  return masked.split(separator).map(({ length }) => written.slice(start, (start += length + 1) - 1).trim());
}

function readChoice(choice: string): CodeName[] {
  const family = FAMILIES.find((each) => each === choice.toLowerCase());
  if (family === "database" || family === "http") return [{ family }];
  const [, home, steps, given = ""] = FORM.exec(choice) ?? [];
  if (steps === undefined) return [];
  const path = withoutScheme(steps).split(".");
  const isOfGlobal = home === undefined && path.length > 1 && (path[0] === "window" || path[0] === GLOBAL);
  if (isOfGlobal) path.shift();
  // Such a file would be taken for a package, and a member of it that is called `ts`.
  if (home === undefined && steps.includes("/") && hasScript(steps)) return [];
  const args = (given.match(new RegExp(CONSTANT, "g")) ?? []).map(constantIn);
  // A project's own `log` or `shell` is one of the family.
  return [
    ...(family === choice ? [{ family }] : []),
    { home: isOfGlobal ? GLOBAL : home && withoutScheme(home), path, args },
  ];
}

function withoutScheme(specifier: string): string {
  return specifier.startsWith("node:") ? specifier.slice("node:".length) : specifier;
}

function constantIn(text: string): unknown {
  return /^["']/.test(text) ? text.slice(1, -1).replace(/\\(.)/g, "$1") : JSON.parse(text);
}

export function isGlobalName({ home, path: [root = ""] }: AccessPath): boolean {
  return home === GLOBAL || (home === undefined && root in globalThis);
}
