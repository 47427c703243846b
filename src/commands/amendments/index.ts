import type { Rulebook } from "../../engine/compile/rulebook.js";
import { requireForkPoint, requireRepository } from "../../source/project/git.js";
import { displayName } from "../check/build-report.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "../define-command.js";
import { deliver, deliverNothing, FORMAT_FLAG } from "../output.js";
import { isWeakened, type Report } from "../report/model.js";
import { CACHE_FLAG, deletedRulebooks, leftOut, openRulebook, rootOf, targetIn } from "../target.js";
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
    const asked = { ...flags, since: ref };
    const [found, [deleted]] = [openRulebook(asked, catalog), deletedRulebooks(asked, catalog, process.cwd())];
    // With this folder's constitution deleted, the search goes on to one above.
    const isNearer = !flags.constitution && deleted && deleted.project.root.length > (found?.project.root.length ?? 0);
    const rulebook = isNearer ? deleted : found;
    if (!rulebook) return deliverNothing(flags.format);
    const target = targetIn(rulebook, asked, []);
    const notes = caveatsOf(rulebook, target.difference?.names ?? []);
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

/** What "the gate is unchanged" would hide. */
function caveatsOf(rulebook: Rulebook, changed: readonly string[]): string[] {
  const fault = rulebook.problems.find(({ blocking }) => blocking);
  const broken = fault && `${displayName(rulebook, fault.file)}:${fault.line} ${fault.message}`;
  const present = changed.filter((name) => rulebook.project.files.has(name));
  return [...(broken ? [`The constitution is broken. ${broken}`] : []), ...leftOut(rulebook, present, "`amendments`")];
}
