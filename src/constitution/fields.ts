import { expandsTooFar, TOO_MANY_BRACES } from "../source/project/globs.js";
import { words } from "../source/text/phrases.js";
import { closest } from "../source/text/spelling.js";
import type { Example, Fault, Field, Fields, Key, Values } from "./article.js";
import { hasBalancedBraces, splitGlobs } from "./glob-list.js";
import { VALID_ID } from "./ids.js";

/** A key as it was written, with a value not yet checked. */
export interface Entry extends Field<unknown> {
  key: string;
}

class BadValue extends Error {}

const LEVELS: [RegExp, Values["level"]][] = [
  [/^(?:(?:l|level)[ -]?)?1\b|^must\b/, "L1"],
  [/^(?:(?:l|level)[ -]?)?2\b|^should\b/, "L2"],
  [/^(?:(?:l|level)[ -]?)?3\b|^may\b/, "L3"],
  [/^off$/, "off"],
];

const READERS: { [K in Key]: (value: unknown) => Values[K] } = {
  id: (value) => (VALID_ID.test(text(value)) ? text(value) : reject("takes letters, digits, `-`, `_` and `.` only.")),
  level: (value) => readLevel(value) ?? reject("must be L1, L2 or L3."),
  pattern: regex,
  forbid: regex,
  require: regex,
  flags: (value) =>
    /^[gimsux]*$/.test(text(value)) ? text(value) : reject("takes only the letters i, m, s, u and x."),
  in: (value) =>
    closest(text(value), ["code", "comments", "strings"] as const, 1) ?? reject("must be code, comments or strings."),
  code: (value) => (isRecord(value) ? value : text(value)),
  selector: (value) => (Array.isArray(value) ? value.map(text).join(", ") : text(value)),
  use: text,
  options: (value) => (Array.isArray(value) ? (value as unknown[]) : [value]),
  routes: asWritten,
  through: asWritten,
  never: asWritten,
  queries: asWritten,
  where: asWritten,
  flow: asWritten,
  cases: asWritten,
  imports: asWritten,
  is: asWritten,
  constraints: asWritten,
  utils: asWritten,
  check: sentence,
  scope: (value) => (globs(value).length > 0 ? globs(value) : reject("is empty. Name some files, or remove the key.")),
  exclude: (value) => (value === null ? [] : globs(value)),
  message: (value) => (value === null || value === "" ? "" : sentence(value)),
  fix: (value) => {
    if (typeof value === "boolean") return value;
    if (typeof value === "string") return value.replace(/\n$/, "");
    return reject('must be a replacement or `false`. To delete the match, write `fix: ""`.');
  },
  examples: (value) => {
    if (!isRecord(value)) return { bad: [], good: [], fixes: [] };
    const stray = Object.keys(value).find((key) => !["bad", "good", "fixes"].includes(key));
    if (stray) reject(`holds \`bad\`, \`good\` and \`fixes\` lists, not \`${stray}\`.`);
    const [bad = [], good = []] = [value.bad, value.good].map((each) => list(each ?? []).map(example));
    return { bad, good, fixes: list(value.fixes ?? []).map(fixedExample) };
  },
  enforces: (value) => list(value).map(quotation),
  partly: yesOrNo,
  manual: yesOrNo,
};

export const KEYS = Object.keys(READERS) as Key[];

/** Words one slip away from a key, which people also write for their own meaning. */
const ORDINARY_WORDS = words(
  "mode node score user example requires required checked fixed flag enforce enforced enforcer party partial",
);
const SYNONYMS = new Map<string, Key>([
  ["regex", "pattern"],
  ["regexp", "pattern"],
]);

export function isKey(key: string): key is Key {
  return Object.hasOwn(READERS, key);
}

export function readLevel(value: unknown): Values["level"] | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return LEVELS.find(([spelling]) => spelling.test(String(value).trim().toLowerCase()))?.[1];
}

/** The key that an unknown one was probably meant to be. */
export function intendedKey(key: string): Key | undefined {
  if (ORDINARY_WORDS.has(key) || key.length < 3) return undefined;
  const candidates = KEYS.filter((real) => real.length > 2 && READERS[real] !== asWritten);
  return SYNONYMS.get(key) ?? closest(key, candidates, key.length > 6 ? 2 : 1);
}

export function readFields(entries: readonly Entry[]): { fields: Fields; faults: Fault[] } {
  const fields: Record<string, Field<unknown>> = {};
  const faults: Fault[] = [];
  for (const { key: written, value, file, line } of entries) {
    const key = written === "statement" && !entries.some((entry) => entry.key === "check") ? "check" : written;
    const fail = (message: string): void => void faults.push({ file, line, message });
    if (!isKey(key)) {
      const meant = intendedKey(key);
      if (meant && !entries.some((entry) => entry.key === meant)) fail(`\`${key}\` is not a key. Write \`${meant}\`.`);
    } else if (fields[key]) {
      fail(`\`${key}\` is given twice. Keep one.`);
    } else {
      try {
        fields[key] = { value: READERS[key](value), file, line };
      } catch (error) {
        if (!(error instanceof BadValue)) throw error;
        fail(`\`${key}\` ${error.message}`);
      }
    }
  }
  return { fields, faults };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function reject(message: string): never {
  throw new BadValue(message);
}

function asWritten(value: unknown): unknown {
  return value;
}

function list(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}

function text(value: unknown): string {
  if (value === null || value === "") reject("is empty. Give it a value, or remove the key.");
  if (typeof value === "string") return value.replace(/\n$/, "");
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  return reject("must be text. Put the value in quotes.");
}

function yesOrNo(value: unknown): boolean {
  if (!/^(?:true|yes|false|no)$/i.test(text(value))) reject("must be true or false.");
  return /^[ty]/i.test(text(value));
}

function example(value: unknown): Example {
  if (!isRecord(value)) return text(value);
  const files = Object.entries(value).map(([name, contents]) => [name.replace(/^\.\//, ""), contents ?? ""] as const);
  if (files.some(([name]) => /^[/\\]|(?:^|[/\\])\.\.(?:[/\\]|$)/.test(name)))
    reject("names a file outside the project. Give its path from the root.");
  return Object.fromEntries(
    files.map(([name, contents]) => [name, typeof contents === "string" ? contents : JSON.stringify(contents)]),
  );
}

function fixedExample(value: unknown): { from: string; to: string } {
  if (!isRecord(value) || !("from" in value) || !("to" in value))
    reject("takes `from` and `to` for each of its `fixes`.");
  return { from: text(value.from), to: value.to === "" ? "" : text(value.to) };
}

/** YAML reads `- Clocks: never read one` as a mapping. */
function quotation(value: unknown): string {
  return isRecord(value)
    ? Object.entries(value)
        .map(([label, rest]) => `${label}: ${text(rest)}`)
        .join(" ")
    : text(value);
}

function sentence(value: unknown): string {
  return list(value).map(text).join(" ").trim();
}

/** A list of regexes means any of them. */
function regex(value: unknown): string {
  const [first = null, ...others] = list(value);
  return others.length === 0 ? text(first) : [first, ...others].map((item) => `(?:${text(item)})`).join("|");
}

function globs(value: unknown): string[] {
  const all = list(value).flatMap((item) => (item === "" ? [] : splitGlobs(text(item))));
  if (all.some(expandsTooFar)) return reject(TOO_MANY_BRACES);
  const unclosed = all.find((glob) => !hasBalancedBraces(glob));
  return unclosed ? reject(`has an unpaired brace in \`${unclosed}\`. Close it.`) : all;
}
