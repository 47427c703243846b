import { BASELINE_FILE } from "../../engine/baseline.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { triedProblemsIn } from "../../engine/trials.js";
import { foldersAbove, joinName } from "../../source/project/names.js";
import { count } from "../../source/text/phrases.js";
import { Refusal } from "../../source/text/refusal.js";
import { gateChangeIn } from "../amendments/gate-change.js";
import { defineCommand, EXIT, type Values } from "../define-command.js";
import { deliver, deliverNothing, FORMAT_FLAG, isDocument, progressOf } from "../output.js";
import type { Report, ReportedProblem } from "../report/model.js";
import { leftOut, openTarget, rootOf, TARGET_FLAGS } from "../target.js";
import { affectedBy } from "./affected.js";
import { debtIn, followingMoves, settleConflicts } from "./baseline-history.js";
import { allowanceOf } from "./baseline.js";
import { type Checked, resultsOf } from "./batches.js";
import { buildReport } from "./build-report.js";
import { runsFor } from "./nested.js";
import { throughCache } from "./result-cache.js";
import { saveFixes } from "./save-fixes.js";
import { checkOnAllCores } from "./threads.js";
import { pruneBaseline, updateBaseline } from "./update-baseline.js";

const FLAGS = {
  fix: { help: "Apply the fixes of L1 articles" },
  "update-baseline": { help: `Accept today's violations, in ${BASELINE_FILE}` },
  "prune-baseline": { help: "Drop what is mended from the baseline, follow moved files, and add nothing" },
  only: { value: "IDS", isList: true, help: "Run only these articles, with commas between them" },
  nested: { help: "Also run each constitution in a folder below, on its own files" },
  quiet: { help: "Show only what blocks" },
  verbose: { help: "Show all advice, however much one article gives" },
  "max-warnings": { value: "NUMBER", help: "Exit 1 when there is more advice than this" },
  ...FORMAT_FLAG,
  ...TARGET_FLAGS,
} as const;

type Given = Values<typeof FLAGS>;

export default defineCommand({
  usage: "check [flags] [paths]",
  about: "Checks files against the constitution, with the findings of `eslint .` and no ESLint config.",
  flags: FLAGS,
  async run(flags, paths, catalog) {
    refuseClashes(flags);
    const runs = runsFor(flags, paths, catalog);
    if (runs.length > 1 && isDocument(flags.format))
      throw new Refusal(
        `A ${flags.format} report is of one constitution, and ${runs.length} apply. Choose one with --root.`,
      );
    let worst: number = EXIT.clear;
    for (const run of runs) worst = Math.max(worst, await check(run.flags, run.paths, catalog));
    return worst;
  },
});

function refuseClashes(flags: Given): void {
  if (flags.staged && flags["update-baseline"])
    throw new Refusal("The baseline describes the working copy. Leave out --staged.");
  if (flags["prune-baseline"] && flags["update-baseline"])
    throw new Refusal("--update-baseline accepts new violations, and --prune-baseline does not. Give one.");
  if (flags.only && (flags["prune-baseline"] ?? flags["update-baseline"]))
    throw new Refusal("The baseline describes every article. Leave out --only.");
  const most = Number(flags["max-warnings"] ?? -1);
  if (!Number.isInteger(most) || most < -1) throw new Refusal("--max-warnings takes a whole number.");
}

async function check(flags: Given, paths: readonly string[], catalog: Catalog): Promise<number> {
  const notes: string[] = [];
  if (flags["prune-baseline"] && !flags.staged) settleConflicts(rootOf(flags.root), notes);
  const target = openTarget(flags, paths, catalog);
  if (!target) return deliverNothing(flags.format);
  const { rulebook, names, includes, label, isWhole } = target;
  const near = isWhole ? names : names.flatMap(constitutionsAbove).filter((name) => rulebook.project.files.has(name));
  if (!flags.nested) notes.push(...leftOut(rulebook, near));
  const recorded = allowanceOf(rulebook.project);
  const checkSome = (some: readonly string[]): Promise<Checked[]> =>
    checkOnAllCores(rulebook, some, flags.fix ?? false, progressOf(some.length));
  const asked = resultsOf(
    await (flags.fix || flags.only || !isWhole ? checkSome(names) : throughCache(rulebook, names, checkSome)),
  );
  const results = [...(flags.fix ? saveFixes(rulebook, asked, notes) : asked), ...affectedBy(target)];
  rulebook.project.save();
  const prunes =
    flags["prune-baseline"] ??
    (flags.staged && flags.fix && !flags.only && !rulebook.project.files.isUnmerged(BASELINE_FILE));
  const touched = [...results.map(({ name }) => name), ...(target.difference?.names ?? [])];
  const pruned = prunes
    ? pruneBaseline(rulebook, results, includes, notes, touched)
    : followingMoves(recorded, target, notes);
  const baseline = flags["update-baseline"] ? updateBaseline(rulebook, results, includes, notes) : pruned;
  const gate = target.difference && !flags.only && gateChangeIn(target, notes);
  const debt = flags.format === "markdown" ? debtIn(rulebook.project, target.difference) : undefined;
  const report = {
    ...buildReport(rulebook, results, baseline, label, notes),
    ...gate,
    debt,
    isVerbose: flags.verbose,
  };
  // An article that waits for its folder is no advice about the code.
  const warnings = [...report.findings, ...report.problems].filter(({ blocking }) => !blocking).length;
  report.problems.push(...target.unmerged.map(conflictIn), ...triedProblemsAmong(names, rulebook));
  const most = Number(flags["max-warnings"] ?? -1);
  const isOver = most >= 0 && warnings > most;
  if (isOver) report.notes.push(`${count(warnings, "warning")}, and --max-warnings allows ${most}.`);
  return Math.max(
    deliver(flags.quiet ? withoutAdvice(report) : report, flags.format),
    isOver ? EXIT.violated : EXIT.clear,
  );
}

function triedProblemsAmong(names: readonly string[], rulebook: Rulebook): ReportedProblem[] {
  return names
    .filter((name) => rulebook.isOwn(name))
    .flatMap((name) => triedProblemsIn(rulebook, name).map((problem) => ({ ...problem, file: name })));
}

function conflictIn(file: string): ReportedProblem {
  const message =
    "This file has a merge conflict, so it was neither checked nor fixed. Resolve it, and stage the result.";
  return { file, line: 1, message, blocking: true };
}

function withoutAdvice(report: Report): Report {
  const { findings, problems } = report;
  return {
    ...report,
    findings: findings.filter(({ blocking }) => blocking),
    problems: problems.filter(({ blocking }) => blocking),
  };
}

function constitutionsAbove(name: string): string[] {
  return foldersAbove(name).map((folder) => joinName(folder, "CONSTITUTION.md"));
}
