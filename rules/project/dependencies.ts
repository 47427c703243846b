import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import {
  allDependencies,
  declaredIn,
  isVersionRange,
  isWithin,
  ownManifests,
  readWanted,
  type Wanted,
} from "../../src/models/dependencies.js";
import { isOwnSetup } from "../../src/source/project/roles.js";
import { dataOf } from "../../src/models/settings.js";
import { Project } from "../../src/source/project/project.js";
import { enumerate, quote } from "../../src/source/text/phrases.js";

export default createRule({
  name: "dependencies",
  description: "dependencies that are missing, denied, or at another version",
  options: { require: texts(), deny: texts(), versions: texts() },
  needsOneOf: ["require", "deny", "versions"],
  refuses(options) {
    const odd = Object.values(options)
      .flat()
      .flatMap(readWanted)
      .find(({ versions }) => versions !== undefined && !isVersionRange(versions));
    return odd && `\`${odd.versions ?? ""}\` is no range of versions. Write it as in \`${odd.name}@>=2\`.`;
  },
  reads: () => true,
  needsSyntax: false,
  files: () => ["**/package.json"],
  ofProject: (project, { require }) => (project.derive(ownManifests).length === 0 ? lacking(project, require) : []),
  check({ source, options: { require, deny, versions }, report }) {
    if (!isOwnSetup(source.name)) return;
    if (source.project.derive(ownManifests)[0] === source.name) {
      const at = dataOf(source)?.get("dependencies") ?? { range: source.lines.rangeOf(1) };
      for (const message of lacking(source.project, require)) report(at, message);
    }
    for (const declared of declaredIn(source)) {
      const about = (entries: string[]): Wanted[] =>
        entries.flatMap(readWanted).filter(({ isNamed }) => isNamed(declared.name));
      if (about(deny).some((wanted) => !wanted.versions || isWithin(declared.versions, wanted.versions)))
        report(declared, `\`${declared.name}\` may not be a dependency. Remove it.`);
      // A peer's range says what else is supported, and not what is used.
      for (const wanted of declared.isPeer ? [] : about([...require, ...versions])) {
        if (wanted.versions && isWithin(declared.versions, wanted.versions) === false)
          report(declared, `\`${declared.name}\` is at \`${declared.versions}\`. Use \`${wanted.versions}\`.`);
      }
    }
  },
});

function lacking(project: Project, required: readonly string[]): string[] {
  const present = [...project.derive(allDependencies)];
  return required
    .map(readWanted)
    .filter((choices) => !choices.some(({ isNamed }) => present.some(isNamed)))
    .map(
      (choices) =>
        `No package depends on ${enumerate(
          choices.map(({ name }) => quote(name)),
          "or",
        )}. Add it.`,
    );
}
