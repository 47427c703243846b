import { anyGlob } from "../../source/project/globs.js";
import { hasScript } from "../../source/project/names.js";
import { allPackages, dependenciesOf } from "../../source/project/packages.js";
import { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import type { Clause, Ground } from "./clause.js";

/** Says which name in a sentence the project lacks, and the remedy. A rule about such a name could never fire. */
export function ungrounded(clauses: readonly Clause[], project: Project, allowsNew = false): string | undefined {
  const missing = clauses
    .flatMap(({ grounds = [] }) => grounds)
    .find((ground) => !(allowsNew && ground.mayBeNew) && !exists(ground, project));
  if (!missing) return undefined;
  if ("globs" in missing)
    return `No folder or file is named for "${missing.name}". Write a path that exists, or add a matcher.`;
  return "packages" in missing
    ? `The project does not depend on ${missing.name}. If it is a package, write "the ${missing.name} package", or add a matcher.`
    : `No script imports or declares \`${missing.identifier}\`. Use \`code\` to match it as it is written.`;
}

function exists(ground: Ground, project: Project): boolean {
  if ("globs" in ground) return project.files.names().some(anyGlob(ground.globs));
  if ("packages" in ground) {
    const isNamed = anyGlob(ground.packages);
    return project
      .derive(allPackages)
      .some((each) =>
        [String(each.manifest.name), ...dependenciesOf(each), ...(each.manifest.engines?.node ? ["node"] : [])].some(
          isNamed,
        ),
      );
  }
  const name = ground.identifier.replaceAll("$", "\\$");
  const declared = new RegExp(
    `^(?:import\\b[^;"']*|(?:export )?(?:async )?(?:function|const|let|var|class) (?:\\{[^}]*)?)(?<![\\w$])${name}(?![\\w$])`,
    "m",
  );
  return project.files.names().some((file) => {
    const text = hasScript(file) ? readSource(project, file)?.text : undefined;
    return text?.includes(ground.identifier) === true && declared.test(text);
  });
}
