import type { Article, Field, Problem } from "../constitution/article.js";
import { isRecord } from "../constitution/fields.js";
import { likelySlipIn } from "../models/policies/known-names.js";
import { anyGlob } from "../source/project/globs.js";
import type { Project } from "../source/project/project.js";
import { Source } from "../source/project/source.js";
import type { Enforced } from "./compile/compiled.js";
import { faultsOfScope } from "./compile/likely-scope.js";
import type { Rulebook } from "./compile/rulebook.js";
import { failedExamples } from "./examples.js";

/**
 * The problems that show only when articles are tried: an example that fails, a scope that takes no file, and a misspelt name. That takes a
 * while, so a host asks only when it checks the constitution's file itself. None blocks.
 */
export function triedProblemsIn(rulebook: Rulebook, name: string): Problem[] {
  const { project } = rulebook;
  const own = rulebook.enforced.flatMap((compiled) => {
    const { id, fields } = compiled.article;
    const isHere = (field: Field<unknown> | undefined): boolean =>
      field !== undefined && compiled.folder === undefined && project.nameOf(field.file) === name;
    // A package that inherits the article has taken its files over.
    const isInherited = rulebook.packages.size > 0 ? anyGlob(fields.scope?.value ?? []) : () => false;
    const isDead =
      isHere(fields.scope) &&
      !bansFiles(compiled, project) &&
      !project.files.names().some((each) => compiled.inScope(each) || isInherited(each));
    return [
      ...(isHere(fields.examples) ? failedExamples(compiled, rulebook) : []).map((text) => ({
        at: fields.examples,
        text,
      })),
      ...(isHere(fields.is) ? slipsOf(compiled.article, project) : []).map((text) => ({ at: fields.is, text })),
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

/** The names in `is` that look misspelt. An example of what the article finds vouches for them. */
export function slipsOf({ fields }: Article, project: Project): string[] {
  const names = isRecord(fields.is?.value) && !fields.examples?.value.bad.length ? Object.values(fields.is.value) : [];
  return names.flatMap((name) => likelySlipIn(String(name).replace(/^!\s*/, ""), project) ?? []);
}

/** A regex that even an empty file breaks forbids the files of its scope, which is then meant to take none. */
function bansFiles({ article: { fields }, matcher }: Enforced, project: Project): boolean {
  return (
    (fields.forbid ?? fields.pattern) !== undefined && matcher.find(new Source(project, "empty.ts", "")).length > 0
  );
}
