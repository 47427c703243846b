import { createRule } from "../../src/engine/create-rule.js";
import { integer, someOf } from "../../src/engine/rule-options.js";
import {
  COVERAGE_CONFIGS,
  figureOf,
  isCheckedByScript,
  isReadable,
  isRunnerConfig,
  METRICS,
  otherGateIn,
  thresholdIn,
  USUAL_FLOOR,
} from "../../src/models/coverage.js";
import { doubtsOf, type Setting } from "../../src/models/settings.js";
import { anyGlob } from "../../src/source/project/globs.js";
import { type Source, sourceAt } from "../../src/source/project/source.js";

export default createRule({
  name: "coverage-floor",
  description: "coverage thresholds that are missing or too low",
  options: { min: integer(80), metrics: someOf(METRICS, ["lines"]) },
  reads: () => true,
  needsSyntax: false,
  files: () => COVERAGE_CONFIGS,
  ofProject(project, { min, metrics }) {
    const configs = project.files
      .names()
      .filter(anyGlob(COVERAGE_CONFIGS))
      .flatMap((name) => sourceAt(project, name) ?? []);
    if (configs.some(otherGateIn)) return [];
    const runners = configs.filter((config) => isRunnerConfig(config, configs));
    // A figure that is too low has a finding of its own, and so has a config that does not parse.
    const counts = (threshold: ReturnType<typeof thresholdIn>): boolean =>
      threshold?.state === "set"
        ? isBelow(threshold, min) || (!threshold.isIdle && !Number.isNaN(figureOf(threshold)))
        : threshold !== undefined;
    const isMetBy = (config: Source, metric: (typeof METRICS)[number]): boolean => {
      if (!isReadable(config)) return true;
      return (
        counts(thresholdIn(config, standingFor(metric))) ||
        (metric === "lines" && min <= USUAL_FLOOR && isCheckedByScript(config))
      );
    };
    return metrics
      .filter((metric) => !runners.some((config) => isMetBy(config, metric)))
      .map(
        (metric) =>
          `No config of Jest, Vitest, c8 or nyc enforces a threshold for ${metric}. Set one of ${min}, and for c8 and nyc also \`check-coverage\`.`,
      );
  },
  doubts(source, { metrics }) {
    const range = otherGateIn(source);
    return [
      ...(range ? [{ range, message: "Coverage is gated here, by a figure that was not checked." }] : []),
      ...metrics.flatMap((metric) => doubtsOf(thresholdIn(source, standingFor(metric)), metric)),
    ];
  },
  check({ source, options: { min, metrics }, report }) {
    for (const metric of metrics) {
      const setting = thresholdIn(source, standingFor(metric));
      if (setting?.state === "set" && isBelow(setting, min))
        report(setting, `The threshold for ${metric} is ${String(setting.value)}%. Raise it to ${min}.`);
    }
  },
});

/** Teams that gate on statements alone mean the same as those that gate on lines. */
function standingFor(metric: (typeof METRICS)[number]): (typeof METRICS)[number][] {
  return metric === "lines" ? ["lines", "statements"] : [metric];
}

/** For Jest and Vitest a negative threshold counts what may be left uncovered, and is no percentage. */
function isBelow(setting: Setting, min: number): boolean {
  return figureOf(setting) >= 0 && figureOf(setting) < min;
}
