import { isRecord } from "../constitution/fields.js";
import { expandsTooFar, TOO_MANY_BRACES } from "../source/project/globs.js";
import { enumerate, quote } from "../source/text/phrases.js";
import { didYouMean } from "../source/text/spelling.js";

/** One option of a bundled rule. It serves ESLint's schema and an article's `options` alike. */
interface Option<T> {
  schema: object;
  fallback: T;
  /** Completes "must be …". */
  expected: string;
  /** Gives nothing for a value that it does not take. */
  read(value: unknown): T | undefined;
}

export type OptionSpec = Record<string, Option<unknown>>;
export type OptionsOf<Spec extends OptionSpec> = { [Name in keyof Spec]: Spec[Name]["fallback"] };

export class BadOptions extends Error {}

export function flag(fallback: boolean): Option<boolean> {
  const read = (value: unknown): boolean | undefined => (typeof value === "boolean" ? value : undefined);
  return { schema: { type: "boolean" }, fallback, expected: "true or false", read };
}

export function integer(fallback: number): Option<number> {
  const read = (value: unknown): number | undefined =>
    Number.isInteger(value) && Number(value) > 0 ? Number(value) : undefined;
  return { schema: { type: "integer", minimum: 1 }, fallback, expected: "a whole number above 0", read };
}

export function anyNumber(): Option<number | undefined> {
  const read = (value: unknown): number | undefined => (typeof value === "number" ? value : undefined);
  return { schema: { type: "number" }, fallback: undefined, expected: "a number", read };
}

/** A list of texts, numbers and booleans, or one alone. */
export function scalars(): Option<unknown[]> {
  const read = (value: unknown): unknown => (typeof value === "object" ? undefined : value);
  return listOf(
    { type: ["string", "number", "boolean"] },
    "a text, a number, true or false, or a list of those",
    read,
    [],
  );
}

export function oneOf<const T extends string>(choices: readonly T[], fallback: NoInfer<T>): Option<T> {
  const read = (value: unknown): T | undefined => choices.find((choice) => choice === value);
  return { schema: { enum: choices }, fallback, expected: enumerate(choices.map(quote), "or"), read };
}

/** A list of the choices, or one alone. */
export function someOf<const T extends string>(choices: readonly T[], fallback: NoInfer<T>[] = []): Option<T[]> {
  const choice = oneOf(choices, "" as T);
  return listOf(choice.schema, `${choice.expected}, or a list of those`, (value) => choice.read(value), fallback);
}

/** A list of texts, or one alone. */
export function texts(fallback: string[] = []): Option<string[]> {
  const read = (value: unknown): string | undefined => (typeof value === "string" && value !== "" ? value : undefined);
  return listOf({ type: "string", minLength: 1 }, "a list of texts", read, fallback);
}

function listOf<T>(
  item: object,
  expected: string,
  readItem: (value: unknown) => T | undefined,
  fallback: T[],
): Option<T[]> {
  const read = (value: unknown): T[] | undefined => {
    const items = [value].flat().map(readItem);
    return items.every((each) => each !== undefined) ? items : undefined;
  };
  return { schema: { anyOf: [item, { type: "array", items: item }] }, fallback, expected, read };
}

export function readOptions<Spec extends OptionSpec>(spec: Spec, list: readonly unknown[]): OptionsOf<Spec> {
  const names = Object.keys(spec);
  const known = names.length > 0 ? `It takes ${enumerate(names.map(quote))}.` : "It takes none.";
  const given = list[0] ?? {};
  if (!isRecord(given) || list.length > 1) throw new BadOptions(`Options are one mapping. ${known}`);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new BadOptions(`There is no option \`${stray}\`.${didYouMean(stray, names) || ` ${known}`}`);
  const entries = Object.entries(spec).map(([name, option]) => {
    const value = given[name] === undefined ? option.fallback : option.read(given[name]);
    if (value === undefined && given[name] !== undefined)
      throw new BadOptions(`\`${name}\` must be ${option.expected}.`);
    if ([value].flat().some((each) => typeof each === "string" && expandsTooFar(each)))
      throw new BadOptions(`\`${name}\` ${TOO_MANY_BRACES}`);
    return [name, value];
  });
  return Object.fromEntries(entries) as OptionsOf<Spec>;
}
