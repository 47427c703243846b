import { posix } from "node:path";
import { anyGlob } from "../source/project/globs.js";
import { baseOf, folderOf, isScript } from "../source/project/names.js";
import { dependenciesOf, packagesAbove } from "../source/project/packages.js";
import { parseData } from "../source/syntax/datum.js";
import { type Source, sourceAt } from "../source/project/source.js";
import type { Range } from "../source/text/lines.js";
import { declaredIn, isWithin, manifestsAbove } from "./dependencies.js";
import { isOwnSetup } from "../source/project/roles.js";
import { dataOf, type Setting, settingIn } from "./settings.js";

export const METRICS = ["lines", "statements", "functions", "branches"] as const;
type Metric = (typeof METRICS)[number];

/** One that `isIdle` is written down, and its tool does not check it. */
type Threshold = Setting & { isIdle?: boolean };
type Reader = (source: Source, metrics: readonly Metric[]) => Threshold[];

/** For each kind of config, how its thresholds are read. The first that is set counts. */
const HOMES: [glob: string, read: Reader][] = [
  ["**/jest.config.*", (source, metrics) => settingsAt(source, "coverageThreshold.global", metrics, "preset")],
  ["**/{vitest,vite}.config.*", ofVitest],
  ["**/{.nycrc,.c8rc,nyc.config}{,.*}", (source, metrics) => ofIstanbul(source, "", metrics)],
  [
    "**/package.json",
    (source, metrics) => [
      ...settingsAt(source, "jest.coverageThreshold.global", metrics, "jest.preset"),
      ...istanbulToolsOf(source).flatMap((tool) => ofIstanbul(source, tool, metrics)),
    ],
  ],
];

/** The configs that each tool looks for in a folder. It loads only the first that it finds. */
const SEARCHES = {
  jest: ["jest.config.*"],
  vitest: ["vitest.config.{,c,m}[jt]s", "vite.config.{,c,m}[jt]s"],
  c8: [".c8rc", ".c8rc.json", ".nycrc", ".nycrc.json"],
  nyc: [".nycrc", ".nycrc.json", ".nycrc.y{,a}ml", "nyc.config.{,c,m}js"],
};

/** What c8 and nyc hold lines to, where they are told to check and given no figure. */
export const USUAL_FLOOR = 90;

/** Where else a team may gate on coverage, and the words that show it. */
const GATES: [glob: string, sign: RegExp][] = [
  ["{.github/workflows/*,.gitlab-ci}.{yml,yaml}", /coverage[-_ .]?threshold|check-coverage|min(?:imum)?[-_]coverage/i],
  [
    "**/package.json",
    /--coverage\.?threshold|(?<!no-)check-coverage +--|--(?:lines|statements|functions|branches)[ =]\d[^"]*--check-coverage|\bc8 [^"]*--100\b/i,
  ],
  ["**/{,.}codecov.{yml,yaml}", /\btarget: *["']?\d/],
];

export const COVERAGE_CONFIGS = [...new Set([...HOMES, ...GATES].map(([glob]) => glob))];

/** Where a script, a CI job or a service holds coverage to a figure that is not read here. */
export function otherGateIn({ name, text }: Source): Range | undefined {
  const found = isOwnSetup(name) ? GATES.find(([glob]) => anyGlob([glob])(name))?.[1].exec(text) : undefined;
  return found ? [found.index, found.index + found[0].length] : undefined;
}

/** Whether a tool would load this config: by its own search, or as `--config jest.config.ci.js` makes it. */
export function isRunnerConfig(source: Source, configs: readonly Source[]): boolean {
  if (!isOwnSetup(source.name) || !anyGlob(HOMES.map(([glob]) => glob))(source.name)) return false;
  const own = baseOf(source.name);
  const beside = configs.flatMap(({ name }) => (folderOf(name) === folderOf(source.name) ? baseOf(name) : []));
  return (
    /^package\.json$|(?:config|rc)\..+\./.test(own) ||
    configs.some((other) => other !== source && other.text.includes(own)) ||
    (["jest", "vitest", ...istanbulToolsOf(source)] as const).some((tool) =>
      SEARCHES[tool]
        .map((glob) => beside.filter(anyGlob([glob])))
        .find((found) => found.length > 0)
        ?.includes(own),
    )
  );
}

export function isReadable(config: Source): boolean {
  return isScript(config.name) ? config.parses : !config.derive(parseData).fault;
}

/** Whether a script tells c8 or nyc to check. */
export function isCheckedByScript(source: Source): boolean {
  return manifestsAbove(source).some((each) =>
    dataOf(each)
      ?.get("scripts")
      ?.members.some(({ text = "" }) => /\b(?:c8|nyc)\b.* (?:--)?check-?coverage(?![= ]false)/i.test(text)),
  );
}

/** The threshold that a config sets for any of some metrics, the first of which counts. */
export function thresholdIn(source: Source, metrics: readonly Metric[]): Threshold | undefined {
  const read = isOwnSetup(source.name) ? HOMES.find(([glob]) => anyGlob([glob])(source.name))?.[1] : undefined;
  const settings = read?.(source, metrics) ?? [];
  const found = settings.find(({ state }) => state === "set") ?? settings.find(({ state }) => state === "unknown");
  // In a Vite config that says nothing of tests, what is computed is no threshold.
  return found?.state === "unknown" && !/coverage|\btest\b|jest/i.test(source.name + source.text) ? undefined : found;
}

/** `link` is the key that names a file to inherit from, as in `extends: "./base.json"`. */
function settingsAt(source: Source, path: string, keys: readonly string[], link?: string): Setting[] {
  const stepsOf = (text: string): string[] => text.split(".").filter(Boolean);
  const named = link === undefined ? undefined : settingIn(source, stepsOf(link));
  const base =
    named?.state === "set" && sourceAt(source.project, posix.join(folderOf(source.name), String(named.value)));
  return keys.map((key) => {
    const steps = [...stepsOf(path), key];
    const own = settingIn(source, steps);
    return own.state === "unset" && base && isReadable(base)
      ? { ...settingIn(base, steps.slice(baseOf(source.name) === "package.json" ? 1 : 0)), range: named.range }
      : own;
  });
}

/** A figure, at the first of some switches that is on. */
function impliedBy(switches: readonly Setting[], value: number): Setting[] {
  return switches.flatMap((each) => (each.state === "set" && String(each.value) === "true" ? { ...each, value } : []));
}

/** Vitest takes any other key of `thresholds`, such as Jest's `global`, for a glob. Before 1.0 it had no `thresholds`. */
function ofVitest(source: Source, metrics: readonly Metric[]): Setting[] {
  const declared = manifestsAbove(source)
    .flatMap(declaredIn)
    .find(({ name }) => name === "vitest");
  const home = declared && isWithin(declared.versions, "<1") ? "test.coverage" : "test.coverage.thresholds";
  return [...impliedBy(settingsAt(source, home, ["100"]), 100), ...settingsAt(source, home, metrics)];
}

/** Which of c8 and nyc the project depends on, or both if it does not say. */
function istanbulToolsOf(source: Source): readonly ("c8" | "nyc")[] {
  const declared = packagesAbove(source.project, source.name).flatMap(dependenciesOf);
  const used = (["nyc", "c8"] as const).filter((tool) => declared.includes(tool));
  return used.length > 0 ? used : ["nyc", "c8"];
}

/** c8 and nyc only report, unless their config or a script tells them to check. Only c8 has `100`. */
function ofIstanbul(source: Source, path: string, metrics: readonly Metric[]): Threshold[] {
  const read = (...keys: string[]): Setting[] => settingsAt(source, path, keys, `${path}.extends`);
  const switches = read("check-coverage", "checkCoverage");
  const usual = impliedBy(switches, USUAL_FLOOR);
  const isChecked = usual.length > 0 || switches.some(({ state }) => state === "unknown") || isCheckedByScript(source);
  const figures = read(...metrics).map((each) => ({ ...each, isIdle: !isChecked || figureOf(each) < 0 }));
  const floor = metrics.includes("lines") ? usual : [];
  return [
    ...(path !== "nyc" && istanbulToolsOf(source).includes("c8") ? impliedBy(read("100"), 100) : []),
    // Statements serve for lines only where they ask more than the tool does by itself.
    ...figures.filter((each, index) => index === 0 || floor.length === 0 || figureOf(each) > USUAL_FLOOR),
    ...floor,
  ];
}

/** `NaN` for what no tool compares, such as `"90%"`. */
export function figureOf(setting: Setting | undefined): number {
  return setting?.state === "set" ? Number(setting.value) : NaN;
}
