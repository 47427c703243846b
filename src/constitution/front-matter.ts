import { didYouMean, closest } from "../source/text/spelling.js";
import type { Field, Problem, Settings } from "./article.js";
import { type Entry, isRecord } from "./fields.js";

export interface FrontMatter {
  bases: Field<string>[];
  settings: Settings;
  problems: Problem[];
}

/** Reads `extends` and `settings`. Other keys belong to other tools. */
export function readFrontMatter(entries: readonly Entry[]): FrontMatter {
  const result: FrontMatter = { bases: [], settings: {}, problems: [] };
  for (const { key, value, file, line } of entries) {
    const fail = (message: string): void => void result.problems.push({ file, line, message, blocking: true });
    const meant = closest(key, ["extends", "settings"], 1);
    if (meant && meant !== key) fail(`\`${key}\` is not a key. Write \`${meant}\`.`);
    if (key === "extends") {
      const names = namesIn(value);
      if (names) result.bases.push(...names.map((name) => ({ value: name, file, line })));
      else fail("`extends` must be a list of packs, files and packages.");
    }
    if (key !== "settings" || value === null) continue;
    if (!isRecord(value)) fail("`settings` must be a mapping, such as `{ validators: [check] }`.");
    for (const [name, setting] of Object.entries(isRecord(value) ? value : {})) {
      const validators = name === "validators" ? namesIn(setting) : undefined;
      if (validators) result.settings.validators = validators;
      else if (name === "validators") fail("`validators` must be a list of function names.");
      else fail(`There is no setting \`${name}\`.${didYouMean(name, ["validators"]) || " Remove it."}`);
    }
  }
  return result;
}

function namesIn(value: unknown): string[] | undefined {
  const items: unknown[] = typeof value === "string" ? value.split(",") : [value ?? []].flat();
  return items.every((item) => typeof item === "string") ? items.map((item) => item.trim()).filter(Boolean) : undefined;
}
