import { constitutionsBelow, isConstitutionFile } from "../../constitution/locate.js";
import { isBaselineFile } from "../../engine/baseline.js";
import { silencerOf } from "../../engine/comments/silencer.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { isForeign } from "../../source/project/foreign-code.js";
import { mergedCommitOf } from "../../source/project/git.js";
import { sourceAt } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { allowanceOf, applyBaseline } from "../check/baseline.js";
import { checkFiles } from "../check/batches.js";
import { displayName } from "../check/build-report.js";
import { type Amendment, type GateChange, isWeakened, type ReportedFinding } from "../report/model.js";
import type { Difference, Target } from "../target.js";
import { idleAllowances } from "./idle-allowances.js";
import { isAttributesFile, isBeside, isManifest, OldGate, textBeside } from "./old-gate.js";

/**
 * Judges the new code by the old gate, and compares the articles. `notes` says what could not be compared. It costs
 * next to nothing where no part of the gate has changed.
 */
export function gateChangeIn({ rulebook, difference }: Target, notes: string[]): GateChange {
  if (!difference) return { amendments: [], letThrough: [] };
  const change = changeSince(difference, rulebook, notes);
  const merged = isWeakened(change) ? mergedCommitOf(rulebook.project.root) : undefined;
  if (merged === undefined) return change;
  // What a merge brings is the other branch's work, so a weakening counts only if it is one for both sides.
  const theirs = changeSince({ ...difference, base: () => merged }, rulebook, []);
  const keyOf = ({ id, file, line }: Amendment | ReportedFinding): string => `${file}:${line} ${id}`;
  const keys = new Set([...theirs.amendments, ...theirs.letThrough].map(keyOf));
  const isInBoth = (each: Amendment | ReportedFinding): boolean => keys.has(keyOf(each));
  return { amendments: change.amendments.filter(isInBoth), letThrough: change.letThrough.filter(isInBoth) };
}

function changeSince({ names: changed, takes, base }: Difference, rulebook: Rulebook, notes: string[]): GateChange {
  const marked = changed.filter((name) => takes(name) && hasMarks(name, rulebook));
  const isAmended = changed.some((name) => isPartOfGate(name, rulebook)) || isAmendedBeside(rulebook, base);
  const commit = isAmended || marked.length > 0 ? base() : undefined;
  const old = commit === undefined ? undefined : OldGate.at(commit, rulebook, changed, isAmended);
  if (!old) return { amendments: [], letThrough: [] };

  const { amendments, reworked } = old.comparison;
  const fault = old.before?.problems.find(({ blocking }) => blocking);
  if (old.before && fault)
    notes.push(
      `The constitution was broken before this change, so not all that it asked for could be compared. ${displayName(old.before, fault.file)}:${fault.line} ${fault.message}`,
    );
  const touched = new Set([...marked, ...old.rebased]);
  const hasNewMarks = changed.some(isAttributesFile);
  const suspects = (reworked.size > 0 || hasNewMarks ? rulebook.project.files.names() : [...touched].sort()).filter(
    takes,
  );
  const blocked = suspects.flatMap((name) =>
    old.blockingIn(name, (id) => hasNewMarks || touched.has(name) || reworked.has(id)),
  );
  return {
    amendments: [...amendments, ...idleAllowances(old, rulebook, marked, changed)],
    letThrough: stillOpen(blocked, rulebook),
  };
}

/** The names of a change end at the root, and what a constitution extends need not. */
function isAmendedBeside({ project, texts }: Rulebook, base: Difference["base"]): boolean {
  return [...texts].some(([file, text]) => {
    const commit = isBeside(project, file) ? base() : undefined;
    return commit !== undefined && textBeside(project, commit, file) !== text;
  });
}

/** Manifests say which packages' constitutions are enforced: the root's by what it lists, a package's by being there. */
function isPartOfGate(name: string, rulebook: Rulebook): boolean {
  const { files } = rulebook.project;
  if (isManifest(name))
    return (!name.includes("/") || !files.has(name)) && constitutionsBelow(files.names()).length > 0;
  return rulebook.isOwn(name) || isConstitutionFile(name) || isBaselineFile(name) || isAttributesFile(name);
}

/** Whether a file has a comment that silences articles, or one that says that it is generated. */
function hasMarks(name: string, rulebook: Rulebook): boolean {
  const { project } = rulebook;
  const source = project.files.has(name) && rulebook.covering(name).length > 0 ? sourceAt(project, name) : undefined;
  return source !== undefined && (source.derive(silencerOf) !== undefined || source.derive(isForeign));
}

/** Those that today's gate does not block at the same place, under any ID. */
function stillOpen(blocked: readonly ReportedFinding[], rulebook: Rulebook): ReportedFinding[] {
  const names = [...new Set(blocked.map(({ file }) => file))];
  const { shown } = applyBaseline(allowanceOf(rulebook.project), checkFiles(rulebook, names, false));
  const placeOf = ({ file, line, column }: ReportedFinding): string => `${file}:${line}:${column}`;
  const today = groupBy(
    shown.filter(({ blocking }) => blocking),
    placeOf,
  );
  const taken = (finding: ReportedFinding): boolean => {
    const here = today.get(placeOf(finding)) ?? [];
    const others = blocked.filter((each) => placeOf(each) === placeOf(finding)).map(({ id }) => id);
    return here.some(({ id }) => id === finding.id || !others.includes(id));
  };
  return blocked.filter((finding) => !today.has(placeOf(finding)) || !taken(finding));
}
