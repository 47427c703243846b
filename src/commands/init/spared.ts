import { isVendored } from "../../source/project/foreign-code.js";
import { anyGlob } from "../../source/project/globs.js";
import type { Project } from "../../source/project/project.js";
import { sourceAt } from "../../source/project/source.js";
import type { ReportedFinding } from "../report/model.js";
import { isNotOwn, packageFolderOf } from "./codebase.js";
import { globFor } from "./copies.js";
import { HOOKS } from "./habits/naming.js";
import type { Candidate } from "./judge.js";
import { LEAST_FILES_TO_BLOCK } from "./measure-habit.js";
import { endToEndPlaceOf } from "./runners.js";

/** A file that breaks an article, and the glob that leaves it out. */
export interface Spared {
  file: string;
  glob: string;
  /** For the article's prose. Most need no word. */
  note?: string;
}

/** Files that take the name of what they export, by a custom that a guide may think goes without saying. */
const CUSTOMS = [
  { what: "components", all: "**/*.{jsx,tsx,vue,svelte}", glob: "**/[A-Z]*.{jsx,tsx,vue,svelte}" },
  { what: "hooks", all: "**/use[-A-Z]*", glob: HOOKS },
];

/**
 * A guide speaks of the code that the team writes, and a build's output or a vendor's copy is not that. Nor does what it
 * says of test files bind another runner's suite. A habit is nobody's demand, and the code cannot tell a slip from a choice.
 */
export function sparedBy(
  { keys, statedAt, isNeverMeant, isOfFiles, category }: Candidate,
  findings: readonly ReportedFinding[],
  project: Project,
  keepLevels: boolean,
): Spared[] {
  const files = [...new Set(findings.map(({ file }) => file))];
  const customs = CUSTOMS.filter(({ all, glob }) => {
    const departing = isOfFiles ? files.filter(anyGlob([glob])).length : 0;
    return departing >= LEAST_FILES_TO_BLOCK && departing * 2 > project.files.names().filter(anyGlob([all])).length;
  });
  const spare = (file: string): Omit<Spared, "file"> | undefined => {
    const alone = { glob: globFor(file) };
    // A secret in a build's output is still the team's own.
    if (keys.use === "no-hardcoded-secrets") return isVendored(project, file) ? alone : undefined;
    if (!statedAt)
      return isNeverMeant || keepLevels
        ? undefined
        : { ...alone, note: `\`${file}\` does otherwise, and is left out.` };
    const source = sourceAt(project, file);
    if (source && isNotOwn(source)) return alone;
    const custom = customs.find(({ glob }) => anyGlob([glob])(file));
    if (custom)
      return { glob: custom.glob, note: `Most ${custom.what} name their files after themselves, and are left out.` };
    const isOfTests = source && isOfFiles && category === "Testing";
    const glob = isOfTests ? endToEndPlaceOf(source, packageFolderOf(project, file)) : undefined;
    return glob === undefined ? undefined : { glob, note: "End-to-end tests have their own runner, and are left out." };
  };
  return files.flatMap((file) => {
    const spared = spare(file);
    return spared ? { file, ...spared } : [];
  });
}
