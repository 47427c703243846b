import { readUnsaved } from "../../constitution/read.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { isData } from "../../models/openapi/document.js";
import type { Project } from "../../source/project/project.js";
import { groupBy } from "../../source/text/groups.js";
import { checkFiles } from "../check/batches.js";
import { checkFile, openFile } from "../check/check-file.js";
import type { ReportedFinding } from "../report/model.js";

export const FILE_NAME = "CONSTITUTION.md";

export function rulebookFor(text: string, project: Project, catalog: Catalog): Rulebook {
  return new Rulebook(readUnsaved(project.pathOf(FILE_NAME), text), project, catalog, { isAlone: true });
}

/** What `check` would find under a constitution. */
interface Trial {
  /** The IDs of the articles that cover some file. */
  applied: Set<string>;
  findingsOf: (id: string) => ReportedFinding[];
  /** The data files that could not be judged. */
  unreadable: string[];
}

/** What the project lacks is reported on the constitution itself. */
export function tryOut(text: string, project: Project, catalog: Catalog): Trial {
  const rulebook = rulebookFor(text, project, catalog);
  const home = openFile(rulebook, FILE_NAME, () => Buffer.from(text));
  const others = project.files.names().filter((name) => name !== FILE_NAME);
  const results = [...checkFiles(rulebook, others, false), ...(home ? [checkFile(home)] : [])];
  const all = results.flatMap(({ findings, repeats }) => [...findings, ...repeats]);
  const byId = groupBy(all, ({ id }) => id);
  return {
    applied: new Set(results.flatMap(({ applied }) => applied)),
    findingsOf: (id) => byId.get(id) ?? [],
    unreadable: all.filter(({ file, unchecked }) => unchecked && isData(file)).map(({ file }) => file),
  };
}
