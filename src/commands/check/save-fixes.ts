import fs from "node:fs";
import type { Verdict } from "../../engine/comments/silencing.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { GitStore } from "../../source/project/git-store.js";
import type { Source } from "../../source/project/source.js";
import { writeWhole } from "../../source/project/write.js";
import { LINE_BREAK } from "../../source/text/lines.js";
import { reasonOf } from "../../source/text/phrases.js";
import { type Change, checkFile, type FileResult, openFile } from "./check-file.js";

/** Writes the fixes that a check worked out. A file that cannot take them keeps its findings, and `notes` says why. */
export function saveFixes(rulebook: Rulebook, results: readonly FileResult[], notes: string[]): FileResult[] {
  const { project } = rulebook;
  return results.map((result) => {
    const { name, change } = result;
    if (result.findings.some(({ level }) => level === "L1") && project.files.isUnmerged(name))
      notes.push(`${name} has a merge conflict, so it was not fixed. Resolve it, and stage the result.`);
    if (!change) return result;
    const file = project.pathOf(name);
    try {
      if (project.store instanceof GitStore) {
        const working = fixWorkingCopy(rulebook, name, change.before);
        project.store.stage(name, Buffer.from(change.after));
        if (working && !replace(file, working)) notes.push(`${name} was fixed only in the index, as ${CHANGED}.`);
      } else if (!replace(file, change)) throw new Error(CHANGED);
      return result;
    } catch (error) {
      notes.push(`${name} could not be fixed: ${reasonOf(error)}.`);
      const unfixed = openFile(rulebook, name);
      return unfixed ? checkFile(unfixed) : result;
    }
  });
}

const CHANGED = "it changed during the check";

/** False, with nothing written, if the file is no longer what was fixed. */
function replace(file: string, { before, after }: Change): boolean {
  const isSame = fs.readFileSync(file, "utf8") === before;
  if (isSame) writeWhole(file, after);
  return isSame;
}

/** The working copy with the same fixes as the staged text, and none on a line that is an unstaged edit. */
function fixWorkingCopy(rulebook: Rulebook, name: string, staged: string): Change | undefined {
  const file = rulebook.project.pathOf(name);
  const working = fs.existsSync(file) ? openFile(rulebook, name, () => fs.readFileSync(file)) : undefined;
  if (!working) return undefined;
  const linesOf = (text: string): string[] => text.replace(/^\uFEFF/, "").split(LINE_BREAK);
  // A line that the working copy has more often than the index is, or may be, an unstaged edit.
  const surplus = new Map<string, number>();
  for (const line of linesOf(working.source.text)) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  for (const line of linesOf(staged)) surplus.set(line, (surplus.get(line) ?? 0) - 1);
  const isStaged = ({ range, fix }: Verdict, { lines, text }: Source): boolean => {
    const [start, end] = fix?.range ?? range;
    const touched = text.slice(
      lines.startOf(lines.positionOf(start).line),
      lines.rangeOf(lines.positionOf(Math.max(end - 1, start)).line)[1],
    );
    return linesOf(touched).every((line) => (surplus.get(line) ?? 0) <= 0);
  };
  return checkFile(working, isStaged).change;
}
