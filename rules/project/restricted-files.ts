import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { anyGlob, scopeFilter } from "../../src/source/project/globs.js";
import { readSource } from "../../src/source/project/source.js";
import { enumerate, quote } from "../../src/source/text/phrases.js";

export default createRule({
  name: "restricted-files",
  description: "files that must not exist, or that lie outside their folder",
  options: { deny: texts(), allow: texts() },
  needsOneOf: ["deny"],
  reads: () => true,
  needsSyntax: false,
  files: ({ deny }) => deny,
  // A binary file is never linted.
  ofProject: (project, { deny, allow }) =>
    project.files
      .names()
      .filter(scopeFilter(deny, allow, ""))
      .filter((name) => !readSource(project, name))
      .map((name) => describe(quote(name), allow)),
  check({ source, options: { allow }, report }) {
    if (!anyGlob(allow)(source.name)) report({ range: source.lines.rangeOf(1) }, describe("This file", allow));
  },
});

function describe(file: string, allow: readonly string[]): string {
  const folders = allow.filter((glob) => glob.endsWith("/")).map((glob) => quote(glob.replace("**/", "")));
  return folders.length > 0
    ? `${file} is out of place. Move it to ${enumerate(folders, "or")}.`
    : `${file} may not be here. Move it, remove it, or have git ignore it.`;
}
