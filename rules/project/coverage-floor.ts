import { createRule } from "../../src/engine/create-rule.js";
import { integer, someOf } from "../../src/engine/rule-options.js";
import { COVERAGE_CONFIGS, isRunnerConfig, METRICS, otherGateIn, thresholdIn } from "../../src/models/coverage.js";
import { doubtsOf } from "../../src/models/settings.js";
import { anyGlob } from "../../src/source/project/globs.js";
import { isScript } from "../../src/source/project/names.js";
import { Source, sourceAt } from "../../src/source/project/source.js";
import { parseData } from "../../src/source/syntax/datum.js";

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
    const runners = configs.filter(({ name }) => isRunnerConfig(name));
    // A figure that is too low has a finding of its own.
    const counts = (threshold: ReturnType<typeof thresholdIn>): boolean =>
      threshold?.state === "set" && threshold.isIdle ? Number(threshold.value) < min : threshold !== undefined;
    return metrics
      .filter(
        (metric) => !runners.some((config) => !isReadable(config) || counts(thresholdIn(config, standingFor(metric)))),
      )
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
      // A negative threshold counts what may be left uncovered, and is no percentage.
      if (setting?.state === "set" && Number(setting.value) >= 0 && Number(setting.value) < min)
        report(setting, `The threshold for ${metric} is ${String(setting.value)}%. Raise it to ${min}.`);
    }
  },
});

/** Teams that gate on statements alone mean the same as those that gate on lines. */
function standingFor(metric: (typeof METRICS)[number]): (typeof METRICS)[number][] {
  return metric === "lines" ? ["lines", "statements"] : [metric];
}

/** One that does not parse has a finding of its own. */
function isReadable(config: Source): boolean {
  return isScript(config.name) ? config.parses : !config.derive(parseData).fault;
}
