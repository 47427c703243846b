import fs from "node:fs";
import type { Verdict } from "../../engine/comments/silencing.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { GitStore } from "../../source/project/git-store.js";
import type { Source } from "../../source/project/source.js";
import { writeWhole } from "../../source/project/write.js";
import { LINE_BREAK } from "../../source/text/lines.js";
import { reasonOf } from "../../source/text/phrases.js";
import { checkFile, type FileResult, openFile } from "./check-file.js";

/** Writes the fixes that a check worked out. A file that cannot take them keeps its findings, and `notes` says why. */
export function saveFixes(rulebook: Rulebook, results: readonly FileResult[], notes: string[]): FileResult[] {
  const { project } = rulebook;
  return results.map((result) => {
    const { name, change } = result;
    if (!change) return result;
    const file = project.pathOf(name);
    try {
      if (project.files instanceof GitStore) {
        const working = fixWorkingCopy(rulebook, name, change.before);
        project.files.stage(name, Buffer.from(change.after));
        if (working !== undefined) writeWhole(file, working);
      } else {
        if (fs.readFileSync(file, "utf8") !== change.before) throw new Error("it changed during the check");
        writeWhole(file, change.after);
      }
      return result;
    } catch (error) {
      notes.push(`${name} could not be fixed: ${reasonOf(error)}.`);
      const unfixed = openFile(rulebook, name);
      return unfixed ? checkFile(unfixed) : result;
    }
  });
}

/** The working copy with the same fixes as the staged text, and none on a line that is an unstaged edit. */
function fixWorkingCopy(rulebook: Rulebook, name: string, staged: string): string | undefined {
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
  return checkFile(working, isStaged).change?.after;
}
