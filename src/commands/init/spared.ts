import { isVendored } from "../../source/project/foreign-code.js";
import type { Project } from "../../source/project/project.js";
import { sourceAt } from "../../source/project/source.js";
import type { ReportedFinding } from "../report/model.js";
import { isNotOwn, packageFolderOf } from "./codebase.js";
import { globFor } from "./copies.js";
import type { Candidate } from "./judge.js";
import { endToEndPlaceOf } from "./runners.js";

/** A file that breaks an article, and the glob that leaves it out. */
export interface Spared {
  file: string;
  glob: string;
}

/**
 * A guide speaks of the code that the team writes, and a build's output or a vendor's copy is not that. Nor does what it
 * says of test files bind another runner's suite. A habit is nobody's demand, and the code cannot tell a slip from a choice.
 */
export function sparedBy(
  { keys, statedAt, isNeverMeant, isOfTestFiles }: Candidate,
  findings: readonly ReportedFinding[],
  project: Project,
  keepLevels: boolean,
): Spared[] {
  const globOf = (file: string): string | undefined => {
    // A secret in a build's output is still the team's own.
    if (keys.use === "no-hardcoded-secrets") return isVendored(project, file) ? globFor(file) : undefined;
    if (!statedAt) return isNeverMeant || keepLevels ? undefined : globFor(file);
    const source = sourceAt(project, file);
    if (source && isNotOwn(source)) return globFor(file);
    return source && isOfTestFiles ? endToEndPlaceOf(source, packageFolderOf(project, file)) : undefined;
  };
  return [...new Set(findings.map(({ file }) => file))].flatMap((file) => {
    const glob = globOf(file);
    return glob === undefined ? [] : { file, glob };
  });
}
