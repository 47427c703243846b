import { anyGlob } from "../../source/project/globs.js";
import { baseOf, folderOf, isScript, joinName } from "../../source/project/names.js";
import { isTest } from "../../source/project/roles.js";
import { allDependencies } from "../../source/project/packages.js";
import { is, stringOf, type Of, keyOf, enclosing } from "../../source/syntax/nodes.js";
import { readSource, type Source, sourceAt } from "../../source/project/source.js";
import { importsOf } from "../../source/syntax/imports.js";
import { groupBy } from "../../source/text/groups.js";
import { braces, packageFolderOf } from "./codebase.js";
import { LEAST_FILES } from "./measure-habit.js";
import type { Project } from "../../source/project/project.js";

const PLAYWRIGHT = "@playwright/test";
const RUNNER_CONFIG = /(?:^|\/)(?:vite|vitest|jest)(?:[.-][\w.-]+)?\.[cm]?[jt]s$/;

/** The globs by which the configs of Vitest and Jest pick their tests, from the project's root. Configs are read, and never run. */
export function suitesOf(project: Project): string[] {
  const configs = project.files.names().filter((name) => RUNNER_CONFIG.test(name));
  return configs.flatMap((name) => {
    const source = sourceAt(project, name);
    const lists = source?.parses ? source.tree.all("Property").filter(picksTests) : [];
    return (
      lists
        .flatMap(({ value }) => (is(value, "ArrayExpression") ? value.elements : []))
        .flatMap((element) => stringOf(element) ?? [])
        // Jest takes `(js|ts)` for `{js,ts}`, and a bar between two globs for either.
        .map((glob) => glob.replace(/(?<![?*+@!])\(([\w|]+)\)/g, (_, list: string) => braces(list.split("|"))))
        .flatMap((glob) => glob.split(/\|(?![^(]*\))/))
        .filter((glob) => !/^!|\.\.\//.test(glob))
        .map((glob) => glob.replace(/^(?:<rootDir>|\.)\//, ""))
        // A config that is run from the root names its own folder.
        .map((glob) => (glob.startsWith(joinName(folderOf(name), "")) ? glob : joinName(folderOf(name), glob)))
    );
  });
}

/** The tests that those globs pick, but for Playwright's. */
function takenByRunners(project: Project): string[] {
  const isTaken = anyGlob(project.derive(suitesOf));
  return project.files
    .names()
    .filter((name) => isTest(baseOf(name)) && isTaken(name) && !drivesBrowser(readSource(project, name)));
}

function drivesBrowser(source: Source | undefined): boolean {
  if (!source?.text.includes(PLAYWRIGHT) || !source.parses) return false;
  return importsOf(source.tree).some(({ specifier }) => specifier === PLAYWRIGHT);
}

/** Vitest has an `include` for coverage too, and Vite one for dependencies. */
function picksTests(property: Of<"Property">): boolean {
  const key = keyOf(property);
  return key === "testMatch" || (key === "include" && keyOf(enclosing(property, "Property")) === "test");
}

/** Whether some tests are all Playwright's, and it is told to fail on a focused one. */
export function forbidsFocus(project: Project, tests: readonly string[]): boolean {
  const configs = project.files
    .names()
    .filter((name) => /^playwright\.config\.\w+$/.test(baseOf(name)))
    .filter((name) => /^\s*forbidOnly: *(?!false)\S/m.test(readSource(project, name)?.text ?? ""));
  const hasOtherRunner = allDependencies(project).some((name) => /^(?:vitest|jest|mocha|cypress)$/.test(name));
  return (
    !hasOtherRunner && tests.every((test) => configs.some((config) => test.startsWith(joinName(folderOf(config), ""))))
  );
}

/** By package, the folders that hold a suite whose files have no suffix, as Mocha's often do. */
export function bareSuitesOf(project: Project): Map<string, string[]> {
  const bare = project.files
    .names()
    .filter((name) => isScript(name) && isTest(name) && !isTest(baseOf(name)))
    .filter((name) => /^\s*describe\(/m.test(readSource(project, name)?.text ?? ""));
  // Cypress keeps each kind of its tests in a folder below its own.
  const homeOf = (name: string): string => /^(?:.*\/)?cypress(?=\/)/.exec(name)?.[0] ?? folderOf(name);
  const folders = Array.from(groupBy(bare, homeOf)).flatMap(([folder, own]) =>
    own.length >= LEAST_FILES ? `${folder}/` : [],
  );
  return groupBy(folders, (folder) => packageFolderOf(project, `${folder}*`));
}

/** A glob for the folder that holds a test and its like, if it drives a browser. */
export function endToEndPlaceOf(source: Source, home: string): string | undefined {
  const { name } = source;
  const named = /(?:^|\/)(e2e|cypress|playwright)\//.exec(name)?.[1];
  if (named) return `**/${named}/**`;
  if (!drivesBrowser(source)) return undefined;
  const [top = "", ...rest] = name.slice(joinName(home, "").length).split("/");
  const isShared =
    top === "src" || source.project.derive(takenByRunners).some((each) => each.startsWith(joinName(home, `${top}/`)));
  if (rest.length > 0 && !isShared) return joinName(home, `${top}/**`);
  // Among other files, it is the suffix that the runners tell their tests by.
  const suffix = /\.(?:test|spec)\./.exec(name)?.[0];
  return suffix ? joinName(folderOf(name), `*${suffix}*`) : name;
}
