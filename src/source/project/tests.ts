import { isType } from "../syntax/exports.js";
import { is } from "../syntax/nodes.js";
import { groupBy } from "../text/groups.js";
import { baseOf, folderOf, hasScript } from "./names.js";
import { isTest } from "./roles.js";
import type { Project } from "./project.js";
import type { Source } from "./source.js";

const TEST_FOLDER = /^(?:tests?|specs?|__tests?__|unit|integration|e2e)$/;
const SOURCE_FOLDER = /^(?:src|lib|source|app)$/;

/** What a module and its test have in common: `price` of `price.unit.test.ts`. */
export function subjectOf(name: string): string {
  return baseOf(name).replace(/(?:[.-](?:unit|int|integration|e2e))?(?:[.-](?:test|spec))?\.\w+$/, "");
}

function testsBySubject(project: Project): Map<string, string[]> {
  const modules = project.derive(subjectsOfModules);
  // `price.rounding.test.ts` tests a part of `price.ts`, unless there is a `price.rounding.ts`.
  const moduleOf = (subject: string): string =>
    modules.has(subject) ? subject : subject.replace(/(?<=.)\.[^.]+$/, "");
  return groupBy(
    project.files.names().filter((name) => isTest(name) && hasScript(name)),
    (name) => moduleOf(subjectOf(name)),
  );
}

function subjectsOfModules({ files }: Project): Set<string> {
  const modules = files.names().filter((name) => hasScript(name) && !isTest(name));
  return new Set(modules.flatMap((name) => [subjectOf(name), baseOf(folderOf(name))]));
}

/** A module's tests: beside it, in `__tests__`, or in a test folder that mirrors its path in whole or in part. */
export function testsOf(project: Project, name: string): string[] {
  const significant = (file: string): string[] =>
    folderOf(file)
      .split("/")
      .filter((part) => part && !TEST_FOLDER.test(part) && !SOURCE_FOLDER.test(part));
  const mirrors = (test: string): boolean => {
    if (!test.split("/").some((part) => TEST_FOLDER.test(part))) return folderOf(test) === folderOf(name);
    const folders = significant(name);
    return significant(test).every((part) => folders.splice(0, folders.indexOf(part) + 1).length > 0);
  };
  const own = subjectOf(name);
  // `quotes.test.ts` tests `quote.ts`, unless there is a `quotes.ts` too.
  const twin = own.endsWith("s") ? own.slice(0, -1) : `${own}s`;
  const hasTwin = project.derive(subjectsOfModules).has(twin);
  const subjects = [own, ...(own === "index" ? [baseOf(folderOf(name))] : hasTwin ? [] : [twin])];
  return subjects.flatMap((subject) => project.derive(testsBySubject).get(subject) ?? []).filter(mirrors);
}

/** Tests, configs, declarations, barrels and files of types have no behaviour of their own to test. */
export function isTestable(source: Source): boolean {
  if (isTest(source.name) || /\.(?:d|config|stories)\.\w+$|(?:^|\/)\.[^/]*$/.test(source.name)) return false;
  if (!source.parses) return true;
  return source.tree.program.body.some(
    (node) =>
      !isType(node) &&
      !is(node, "ImportDeclaration", "ExportAllDeclaration") &&
      !(is(node, "ExportNamedDeclaration") && !node.declaration),
  );
}
