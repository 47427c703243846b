import { anyGlob } from "../source/project/globs.js";
import { Source } from "../source/project/source.js";
import type { Range } from "../source/text/lines.js";
import { isOwnSetup } from "../source/project/roles.js";
import { type Setting, settingIn } from "./settings.js";

export const METRICS = ["lines", "statements", "functions", "branches"] as const;
type Metric = (typeof METRICS)[number];

/** For each kind of config, where its thresholds may stand. */
const HOMES: [glob: string, paths: string[]][] = [
  ["**/jest.config.*", ["coverageThreshold.global"]],
  ["**/{vitest,vite}.config.*", ["test.coverage.thresholds", "test.coverage.thresholds.global", "test.coverage"]],
  ["**/{.nycrc,.c8rc,nyc.config}{,.*}", [""]],
  ["**/package.json", ["jest.coverageThreshold.global", "nyc", "c8"]],
];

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
export function thresholdIn(source: Source, metrics: readonly Metric[]): Setting | undefined {
  const paths = isOwnSetup(source.name) ? (HOMES.find(([glob]) => anyGlob([glob])(source.name))?.[1] ?? []) : [];
  const settings = paths.flatMap((path) =>
    metrics.map((metric) => settingIn(source, [...path.split(".").filter(Boolean), metric])),
  );
  const found = settings.find(({ state }) => state === "set") ?? settings.find(({ state }) => state === "unknown");
  // In a Vite config that says nothing of tests, what is computed is no threshold.
  return found?.state === "unknown" && !/coverage|\btest\b|jest/i.test(source.name + source.text) ? undefined : found;
}
