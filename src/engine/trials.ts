import type { Field, Problem } from "../constitution/article.js";
import { faultsOfScope } from "./compile/likely-scope.js";
import type { Rulebook } from "./compile/rulebook.js";
import { failedExamples } from "./examples.js";

/**
 * The problems that show only when articles are tried: an example that fails, and a scope that takes no file. That takes a
 * while, so a host asks only when it checks the constitution's file itself. None blocks.
 */
export function triedProblemsIn(rulebook: Rulebook, name: string): Problem[] {
  const { project } = rulebook;
  const own = rulebook.enforced.flatMap((compiled) => {
    const { id, fields } = compiled.article;
    const isHere = (field: Field<unknown> | undefined): boolean =>
      field !== undefined && compiled.folder === undefined && project.nameOf(field.file) === name;
    const isDead = isHere(fields.scope) && !project.files.names().some((each) => compiled.inScope(each));
    return [
      ...(isHere(fields.examples) ? failedExamples(compiled, rulebook) : []).map((text) => ({
        at: fields.examples,
        text,
      })),
      ...(isDead ? faultsOfScope(compiled.article, 0, project) : []).map(({ message: text }) => ({
        at: fields.scope,
        text,
      })),
    ].flatMap(({ at, text }) =>
      at ? { file: at.file, line: at.line, message: `${id}: ${text}`, blocking: false } : [],
    );
  });
  const below = Array.from(rulebook.packages).flatMap(([folder, member]) =>
    name.startsWith(`${folder}/`) ? triedProblemsIn(member, name.slice(folder.length + 1)) : [],
  );
  return [...own, ...below];
}
