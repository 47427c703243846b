import { expandsTooFar, TOO_MANY_BRACES } from "../source/project/globs.js";
import { enumerate, quote } from "../source/text/phrases.js";
import { type KindSettings, ROUTE_KINDS } from "../source/text/route-kinds.js";
import { closest, didYouMean } from "../source/text/spelling.js";
import type { Field, Problem, Settings } from "./article.js";
import { type Entry, isRecord, readFields } from "./fields.js";

interface FrontMatter {
  bases: Field<string>[];
  sources: Field<string>[];
  exclude: string[];
  settings: Settings;
  problems: Problem[];
}

const KEYS = ["extends", "settings", "exclude", "sources"];

/** Reads `extends`, `sources`, `exclude` and `settings`. Other keys belong to other tools. */
export function readFrontMatter(entries: readonly Entry[]): FrontMatter {
  const result: FrontMatter = { bases: [], sources: [], exclude: [], settings: {}, problems: [] };
  for (const entry of entries) {
    const { key, value, file, line } = entry;
    const fail = (message: string, blocking = true): void =>
      void result.problems.push({ file, line, message, blocking });
    const meant = closest(key, KEYS, 1);
    // Spec Kit and site generators have a `source` of their own.
    if (meant && meant !== key && key !== "source") fail(`\`${key}\` is not a key. Write \`${meant}\`.`, false);

    if (key === "extends") {
      const names = namesIn(value);
      if (names) result.bases.push(...names.map((name) => ({ value: name, file, line })));
      else fail("`extends` must be a list of packs, files and packages.");
    } else if (key === "sources") {
      const names = namesIn(value);
      if (names) result.sources.push(...names.map((name) => ({ value: name, file, line })));
      else fail("`sources` must be a list of files, such as `[AGENTS.md]`.", false);
    } else if (key === "exclude") {
      const { fields, faults } = readFields([entry]);
      result.exclude.push(...(fields.exclude?.value ?? []));
      for (const { message } of faults) fail(message);
    } else if (key === "settings" && value !== null) {
      if (isRecord(value)) result.settings = readSettings(value, fail);
      else fail("`settings` must be a mapping, such as `{ validators: [check] }`.");
    }
  }
  return result;
}

function readSettings(given: Record<string, unknown>, fail: (message: string) => void): Settings {
  const settings: Settings = {};
  for (const [name, value] of Object.entries(given)) {
    if (name === "validators") {
      settings.validators = namesIn(value);
      if (!settings.validators) fail("`validators` must be a list of function names.");
    } else if (name === "routes") {
      settings.routes = readRoutes(value, fail);
    } else {
      fail(`There is no setting \`${name}\`.${didYouMean(name, ["validators", "routes"]) || " Remove it."}`);
    }
  }
  return settings;
}

function readRoutes(given: unknown, fail: (message: string) => void): KindSettings {
  const routes: KindSettings = {};
  const shape = '`routes` must give lists of paths by kind, such as `{ rpc: ["/legacy/**"] }`.';
  if (!isRecord(given)) fail(shape);
  for (const [name, value] of Object.entries(isRecord(given) ? given : {})) {
    const kind = ROUTE_KINDS.find((each) => each === name);
    const paths = namesIn(typeof value === "string" ? [value] : value);
    if (!kind) fail(`\`${name}\` is no kind of route. Use ${enumerate(ROUTE_KINDS.map(quote), "or")}.`);
    else if (!paths) fail(shape);
    else if (paths.some(expandsTooFar)) fail(`\`routes\` ${TOO_MANY_BRACES}`);
    else routes[kind] = paths;
  }
  return routes;
}

function namesIn(value: unknown): string[] | undefined {
  const items: unknown[] = typeof value === "string" ? value.split(",") : [value ?? []].flat();
  return items.every((item) => typeof item === "string") ? items.map((item) => item.trim()).filter(Boolean) : undefined;
}
