import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { anyGlob } from "../../src/source/project/globs.js";
import { folderOf, joinName } from "../../src/source/project/names.js";
import { Project } from "../../src/source/project/project.js";

export default createRule({
  name: "required-files",
  description: "files that the project must have, and lacks",
  options: { files: texts(), beside: texts() },
  needsOneOf: ["files"],
  reads: () => true,
  needsSyntax: false,
  files: ({ beside }) => beside,
  ofProject: (project, { files, beside }) =>
    beside.length > 0 ? [] : lackedIn(project, "", files).map((glob) => `\`${glob}\` is missing. Add it.`),
  check({ source, options: { files }, report }) {
    for (const glob of lackedIn(source.project, folderOf(source.name), files))
      report({ range: source.lines.rangeOf(1) }, `There is no \`${glob}\` beside this file. Add it.`);
  },
});

function lackedIn(project: Project, folder: string, globs: readonly string[]): string[] {
  const prefix = joinName(folder, "");
  const below = project.files.names().flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));
  return globs.filter((glob) => !below.some(anyGlob([glob])));
}
