import { BASELINE_FILE } from "../../engine/baseline.js";
import { Refusal } from "../../source/text/refusal.js";
import { defineCommand } from "../define-command.js";
import { deliver, deliverNothing, FORMAT_FLAG, progressOf } from "../output.js";
import { openTarget, TARGET_FLAGS } from "../target.js";
import { affectedBy } from "./affected.js";
import { allowanceOf, updateBaseline } from "./baseline.js";
import { buildReport } from "./build-report.js";
import type { FileResult } from "./check-file.js";
import { throughCache } from "./result-cache.js";
import { saveFixes } from "./save-fixes.js";
import { checkOnAllCores } from "./threads.js";

export default defineCommand({
  usage: "check [flags] [paths]",
  about: "Checks files against the constitution, with the findings of `eslint .` and no ESLint config.",
  flags: {
    fix: { help: "Apply the fixes of L1 articles" },
    "update-baseline": { help: `Accept today's violations, in ${BASELINE_FILE}` },
    ...FORMAT_FLAG,
    ...TARGET_FLAGS,
  },
  async run(flags, paths, catalog) {
    if (flags.staged && flags["update-baseline"])
      throw new Refusal("The baseline describes the working copy. Leave out --staged.");
    const target = openTarget(flags, paths, catalog);
    if (!target) return deliverNothing(flags.format);
    const { rulebook, names, includes, label, isWhole } = target;
    const notes: string[] = [];
    const recorded = allowanceOf(rulebook.project);
    const check = (some: readonly string[]): Promise<FileResult[]> =>
      checkOnAllCores(rulebook, some, flags.fix ?? false, progressOf(some.length));
    const asked = flags.fix || !isWhole ? await check(names) : await throughCache(rulebook, names, check);
    const results = [...saveFixes(rulebook, asked, notes), ...affectedBy(target)];
    const baseline = flags["update-baseline"] ? updateBaseline(rulebook, results, includes) : recorded;
    return deliver(buildReport(rulebook, results, baseline, label, notes), flags.format);
  },
});
