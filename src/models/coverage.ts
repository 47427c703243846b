import { anyGlob } from "../source/project/globs.js";
import { type Source } from "../source/project/source.js";
import type { Range } from "../source/text/lines.js";
import { declaredIn, isWithin, manifestsAbove } from "./dependencies.js";
import { isOwnSetup } from "../source/project/roles.js";
import { dataOf, type Setting, settingIn } from "./settings.js";

export const METRICS = ["lines", "statements", "functions", "branches"] as const;
type Metric = (typeof METRICS)[number];

/** One that `isIdle` is written down, and its tool is not told to check it. */
type Threshold = Setting & { isIdle?: boolean };
type Reader = (source: Source, metrics: readonly Metric[]) => Threshold[];

/** For each kind of config, how its thresholds are read. The first that is set counts. */
const HOMES: [glob: string, read: Reader][] = [
  ["**/jest.config.*", (source, metrics) => settingsAt(source, "coverageThreshold.global", metrics)],
  ["**/{vitest,vite}.config.*", ofVitest],
  ["**/{.nycrc,.c8rc,nyc.config}{,.*}", (source, metrics) => ofIstanbul(source, "", metrics)],
  [
    "**/package.json",
    (source, metrics) => [
      ...settingsAt(source, "jest.coverageThreshold.global", metrics),
      ...["nyc", "c8"].flatMap((tool) => ofIstanbul(source, tool, metrics)),
    ],
  ],
];

/** What c8 and nyc hold lines to, where they are told to check and given no figure. */
const USUAL_FLOOR = 90;

/** Where else a team may gate on coverage, and the words that show it. */
const GATES: [glob: string, sign: RegExp][] = [
  ["{.github/workflows/*,.gitlab-ci}.{yml,yaml}", /coverage[-_ .]?threshold|check-coverage|min(?:imum)?[-_]coverage/i],
  ["**/package.json", /--coverage\.?threshold|check-coverage +--/i],
  ["**/{,.}codecov.{yml,yaml}", /\btarget: *["']?\d/],
];

export const COVERAGE_CONFIGS = [...new Set([...HOMES, ...GATES].map(([glob]) => glob))];

/** Where a script, a CI job or a service holds coverage to a figure that is not read here. */
export function otherGateIn({ name, text }: Source): Range | undefined {
  const found = isOwnSetup(name) ? GATES.find(([glob]) => anyGlob([glob])(name))?.[1].exec(text) : undefined;
  return found ? [found.index, found.index + found[0].length] : undefined;
}

export function isRunnerConfig(name: string): boolean {
  return anyGlob(HOMES.map(([glob]) => glob))(name);
}

/** The threshold that a config sets for any of some metrics, the first of which counts. */
export function thresholdIn(source: Source, metrics: readonly Metric[]): Threshold | undefined {
  const read = isOwnSetup(source.name) ? HOMES.find(([glob]) => anyGlob([glob])(source.name))?.[1] : undefined;
  const settings = read?.(source, metrics) ?? [];
  const found = settings.find(({ state }) => state === "set") ?? settings.find(({ state }) => state === "unknown");
  // In a Vite config that says nothing of tests, what is computed is no threshold.
  return found?.state === "unknown" && !/coverage|\btest\b|jest/i.test(source.name + source.text) ? undefined : found;
}

function settingsAt(source: Source, path: string, keys: readonly string[]): Setting[] {
  return keys.map((key) => settingIn(source, [...path.split(".").filter(Boolean), key]));
}

/** A figure, at the first of some switches that is on. */
function impliedBy(switches: readonly Setting[], value: number): Setting[] {
  return switches.flatMap((each) => (each.state === "set" && each.value === true ? { ...each, value } : []));
}

/** Vitest takes any other key of `thresholds`, such as Jest's `global`, for a glob. Before 1.0 it had no `thresholds`. */
function ofVitest(source: Source, metrics: readonly Metric[]): Setting[] {
  const declared = manifestsAbove(source)
    .flatMap(declaredIn)
    .find(({ name }) => name === "vitest");
  const home = declared && isWithin(declared.versions, "<1") ? "test.coverage" : "test.coverage.thresholds";
  return [...impliedBy(settingsAt(source, home, ["100"]), 100), ...settingsAt(source, home, metrics)];
}

/** c8 and nyc only report, unless their config or a script tells them to check. */
function ofIstanbul(source: Source, path: string, metrics: readonly Metric[]): Threshold[] {
  const switches = settingsAt(source, path, ["check-coverage", "checkCoverage"]);
  const isChecked =
    switches.some((each) => each.state === "unknown" || (each.state === "set" && each.value === true)) ||
    manifestsAbove(source).some((each) =>
      dataOf(each)
        ?.get("scripts")
        ?.members.some(({ text }) => text?.includes("check-coverage")),
    );
  return [
    ...impliedBy(settingsAt(source, path, ["100"]), 100),
    ...settingsAt(source, path, metrics).map((each) => ({ ...each, isIdle: !isChecked })),
    ...(metrics.includes("lines") ? impliedBy(switches, USUAL_FLOOR) : []),
  ];
}
