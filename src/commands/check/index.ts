import { BASELINE_FILE } from "../../engine/baseline.js";
import { Refusal } from "../../source/text/refusal.js";
import { defineCommand } from "../define-command.js";
import { deliver, deliverNothing, FORMAT_FLAG, progressOf } from "../output.js";
import { openTarget, TARGET_FLAGS } from "../target.js";
import { allowanceOf, updateBaseline } from "./baseline.js";
import { buildReport } from "./build-report.js";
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
    const { rulebook, names, includes, label } = target;
    const notes: string[] = [];
    const recorded = allowanceOf(rulebook.project);
    const results = saveFixes(
      rulebook,
      await checkOnAllCores(rulebook, names, flags.fix ?? false, progressOf(names.length)),
      notes,
    );
    const baseline = flags["update-baseline"] ? updateBaseline(rulebook, results, includes) : recorded;
    return deliver(buildReport(rulebook, results, baseline, label, notes), flags.format);
  },
});
