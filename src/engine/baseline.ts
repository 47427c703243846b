import { isRecord } from "../constitution/fields.js";
import { baseOf, foldersAbove, joinName } from "../source/project/names.js";
import { Project } from "../source/project/project.js";
import { Source } from "../source/project/source.js";
import { decode } from "../source/text/encoding.js";
import { reasonOf } from "../source/text/phrases.js";
import { Refusal } from "../source/text/refusal.js";
import { NAMESPACE } from "./comments/directives.js";

export const BASELINE_FILE = "eslint-suppressions.json";

/** ESLint's own format: by rule, how many errors of one file are accepted. */
export type Accepted = Record<string, { count: number }>;

/** One baseline file. Its keys are relative to its folder. */
export type Baseline = ReadonlyMap<string, Accepted>;

/** Throws a `Refusal` if the file is damaged. */
export function baselineIn(project: Project, folder: string): Baseline | undefined {
  const name = joinName(folder, BASELINE_FILE);
  const baseline = project.files.has(name) ? project.deriveFrom(name, read) : undefined;
  if (baseline instanceof Refusal) throw baseline;
  return baseline;
}

/** A file's name in the baseline of a folder above it. */
export function keyIn(folder: string, name: string): string {
  return folder === "" ? name : name.slice(folder.length + 1);
}

/** ESLint keeps a baseline in whichever folder it is run from. For each rule, the nearest one with an entry speaks. */
export function acceptedIn(project: Project, name: string): Accepted | undefined {
  const all = foldersAbove(name).map((folder) => baselineIn(project, folder)?.get(keyIn(folder, name)));
  return all.reduce((nearer, farther) => (farther ? { ...farther, ...nearer } : nearer), undefined);
}

/** A damaged baseline may accept anything. Each host reports the damage itself. */
export function isBaselined({ project, name }: Source, id: string): boolean {
  try {
    return acceptedIn(project, name)?.[`${NAMESPACE}/${id}`] !== undefined;
  } catch (error) {
    if (error instanceof Refusal) return true;
    throw error;
  }
}

function read({ files }: Project, name: string): Baseline | Refusal {
  return parseBaseline(name, decode(files.read(name)).text);
}

export function parseBaseline(name: string, text: string): Baseline | Refusal {
  const remedy = /^<{7}/m.test(text)
    ? "Run `constitution check --prune-baseline`, which settles its merge conflict."
    : "Correct it, or restore it from git.";
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(reasonOf(error))?.[1] ?? Math.max(text.search(/^[<=>]{7}/m), 0));
    return new Refusal(`${name}:${text.slice(0, offset).split("\n").length} is not valid JSON. ${remedy}`);
  }
  const isAccepted = (value: unknown): boolean =>
    isRecord(value) && Object.values(value).every((entry) => isRecord(entry) && typeof entry.count === "number");
  return isRecord(parsed) && Object.values(parsed).every(isAccepted)
    ? new Map(Object.entries(parsed as Record<string, Accepted>))
    : new Refusal(`${name}:1 does not hold counts by file and rule. ${remedy}`);
}

export function isBaselineFile(name: string): boolean {
  return baseOf(name) === BASELINE_FILE;
}

/** As ESLint writes it: sorted, and with no empty entry. */
export function printBaseline(baseline: Baseline): string {
  const sorted = <T>(entries: Iterable<[string, T]>): [string, T][] =>
    [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  const files = sorted(baseline).flatMap(([key, accepted]) => {
    const entries = sorted(Object.entries(accepted)).filter(([, { count }]) => count > 0);
    return entries.length > 0 ? [[key, Object.fromEntries(entries)] as const] : [];
  });
  return `${JSON.stringify(Object.fromEntries(files), null, 2)}\n`;
}
