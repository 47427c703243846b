import { readUnsaved } from "../../constitution/read.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import type { Project } from "../../source/project/project.js";
import { checkFiles } from "../check/batches.js";
import { checkFile, type FileResult, openFile } from "../check/check-file.js";

export const FILE_NAME = "CONSTITUTION.md";

export function rulebookFor(text: string, project: Project, catalog: Catalog): Rulebook {
  return new Rulebook(readUnsaved(project.pathOf(FILE_NAME), text), project, catalog, { isAlone: true });
}

/** What `check` would find if this were the constitution. What the project lacks is reported on that file itself. */
export function tryOut(text: string, project: Project, catalog: Catalog): FileResult[] {
  const rulebook = rulebookFor(text, project, catalog);
  const home = openFile(rulebook, FILE_NAME, () => Buffer.from(text));
  const others = project.files.names().filter((name) => name !== FILE_NAME);
  return [...checkFiles(rulebook, others, false), ...(home ? [checkFile(home)] : [])];
}
