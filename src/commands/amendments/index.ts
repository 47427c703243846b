import { requireForkPoint, requireRepository } from "../../source/project/git.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "../define-command.js";
import { deliver, deliverNothing, FORMAT_FLAG } from "../output.js";
import { isWeakened, type Report } from "../report/model.js";
import { CACHE_FLAG, openTarget, rootOf } from "../target.js";
import { gateChangeIn } from "./gate-change.js";

export default defineCommand({
  usage: "amendments REF [flags]",
  about:
    "Reports how the gate has changed since a git ref, and what the old gate would block in today's code. It exits 1 if the gate is weaker.",
  flags: { ...FORMAT_FLAG, ...CACHE_FLAG, ...LOCATION_FLAGS },
  operands: 1,
  run(flags, [ref = ""], catalog) {
    requireRepository(rootOf(flags.root), "amendments");
    requireForkPoint(rootOf(flags.root), ref);
    const target = openTarget({ ...flags, since: ref }, [], catalog);
    if (!target) return deliverNothing(flags.format);
    const { rulebook } = target;
    const notes: string[] = [];
    const change = gateChangeIn(target, notes);
    const report: Report = {
      ...change,
      standard: ref,
      target: `changes to the gate since ${ref}`,
      time: new Date().toISOString(),
      root: rulebook.project.root,
      filesChecked: target.difference?.names.length ?? 0,
      articles: [],
      findings: [],
      fixed: [],
      problems: [],
      notes,
      isOfGate: true,
    };
    deliver(report, flags.format);
    return isWeakened(change) ? EXIT.violated : EXIT.clear;
  },
});
