import { folderOf, joinName } from "../../source/project/names.js";
import { is, stringOf, type Of, keyOf, enclosing } from "../../source/syntax/nodes.js";
import { type Source, sourceAt } from "../../source/project/source.js";
import { importsOf } from "../../source/syntax/imports.js";
import type { Project } from "../../source/project/project.js";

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
        .filter((glob) => !/^!|\.\.\//.test(glob))
        .map((glob) => glob.replace(/^(?:<rootDir>|\.)\//, ""))
        // A config that is run from the root names its own folder.
        .map((glob) => (glob.startsWith(joinName(folderOf(name), "")) ? glob : joinName(folderOf(name), glob)))
    );
  });
}

/** Vitest has an `include` for coverage too, and Vite one for dependencies. */
function picksTests(property: Of<"Property">): boolean {
  const key = keyOf(property);
  return key === "testMatch" || (key === "include" && keyOf(enclosing(property, "Property")) === "test");
}

/** A glob for the folder that holds a test and its like, if it drives a browser. */
export function endToEndPlaceOf(source: Source, home: string): string | undefined {
  const { name } = source;
  const named = /(?:^|\/)(e2e|cypress|playwright)\//.exec(name)?.[1];
  if (named) return `**/${named}/**`;
  if (!source.parses || !importsOf(source.tree).some(({ specifier }) => specifier === "@playwright/test"))
    return undefined;
  const [top = "", ...rest] = name.slice(joinName(home, "").length).split("/");
  return rest.length > 0 && top !== "src" ? joinName(home, `${top}/**`) : name;
}
