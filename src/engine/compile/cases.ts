import { type Field, type Fields, type Key, MATCHER_KEYS } from "../../constitution/article.js";
import { isKey, isRecord, readFields } from "../../constitution/fields.js";
import { groupBy } from "../../source/text/groups.js";
import { didYouMean } from "../../source/text/spelling.js";
import type { Matcher } from "../matcher.js";
import { anyOf } from "./any-of.js";
import { ArticleFault } from "./fault.js";

/** What a case takes from its article, unless it gives its own. */
const SHARED: readonly Key[] = ["message", "fix", "imports", "flags", "in", "require"];
const OWN: readonly Key[] = [
  ...MATCHER_KEYS,
  ...SHARED,
  "options",
  "is",
  "constraints",
  "utils",
  "through",
  "never",
  "scope",
  "exclude",
];

/** `cases`: several matchers under one ID. Where two match the same code, the first speaks. */
export function compileCases(
  field: Field<unknown>,
  fields: Fields,
  compile: (keys: Fields) => Matcher | string,
): Matcher {
  const items = Array.isArray(field.value) ? (field.value as unknown[]) : [];
  if (items.length === 0 || !items.every(isRecord))
    throw new ArticleFault(
      field,
      "`cases` takes a list of matchers, each like `- code: old($A)` with its own `message`.",
    );
  const stray = (["is", "constraints", "utils", "through", "never"] as const).find((key) => fields[key]);
  if (stray)
    throw new ArticleFault(field, `\`${stray}\` does not reach into \`cases\`. Give it to each case that needs it.`);
  const shared = Object.fromEntries(SHARED.flatMap((key) => (fields[key] ? [[key, fields[key]]] : [])));
  const parts = items.map((item, index) =>
    asCase(index, field, () => {
      const own = fieldsOf(item, field);
      const matcher = compile({ ...shared, ...own, scope: own.scope ?? fields.scope });
      if (typeof matcher === "string")
        throw new ArticleFault(field, "It has no matcher. Add `forbid`, `code`, `selector` or `use`.");
      const message = own.message?.value;
      const find: Matcher["find"] = (source) => matcher.find(source).map((match) => ({ ...match, message }));
      return {
        matcher: { ...matcher, find, ...(own.scope && { defaultScope: "**" }) },
        scope: own.scope?.value,
        exclude: own.exclude?.value,
      };
    }),
  );
  const all = anyOf(parts, parts.map(({ matcher }) => matcher.description).join("; and "), fields);
  return {
    ...all,
    lacks: (project) => parts.map(({ matcher }) => matcher.lacks?.(project)).find(Boolean),
    find: (source) =>
      [...groupBy(all.find(source), ({ range }) => range.join()).values()].flatMap((same) => same.slice(0, 1)),
  };
}

function fieldsOf(item: Record<string, unknown>, { file, line }: Field<unknown>): Fields {
  const entries = Object.entries(item).map(([key, value]) => ({ key: key.toLowerCase(), value, file, line }));
  const stray = entries.find(({ key }) => !isKey(key) || !OWN.includes(key))?.key;
  if (stray !== undefined)
    throw new ArticleFault(
      { file, line },
      `\`${stray}\` is not a key of a case.${didYouMean(stray, OWN) || " Move it to the article."}`,
    );
  const { fields, faults } = readFields(entries);
  if (faults[0]) throw new ArticleFault(faults[0], faults[0].message);
  return fields;
}

function asCase<T>(index: number, field: Field<unknown>, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    throw error instanceof ArticleFault ? new ArticleFault(field, `Case ${index + 1}: ${error.fault.message}`) : error;
  }
}
