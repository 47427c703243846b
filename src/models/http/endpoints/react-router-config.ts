import path from "node:path";
import { readSource } from "../../../source/project/source.js";
import { summary } from "../../../source/project/summaries.js";
import { ancestorsOf, is, keyOf, nameOf, type Node, stringOf } from "../../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../../source/syntax/scope.js";
import { groupBy } from "../../../source/text/groups.js";
import { HOLE } from "../paths.js";
import { wordsOf } from "../../../source/text/casing.js";

export interface Listed {
  path: string;
  /** The modules around it, outermost first, with no extension. */
  parents: string[];
}

interface Config {
  /** By a module's name with no extension. */
  modules: Record<string, Listed[] | undefined>;
  /** It also takes routes from the names of files, as `flatRoutes()` does. */
  findsMore: boolean;
}

/** For each helper, which argument is the path and which the module. */
const HELPERS = new Map([
  ["route", [0, 1]],
  ["prefix", [0, -1]],
  ["index", [-1, 0]],
  ["layout", [-1, 0]],
]);

const MAX_NESTING = 8;

/** What a `routes.ts` lists. It is read, and never run. */
export const routesListedIn = summary("route modules", (project, name): Config => {
  const source = readSource(project, name);
  const nodes = source?.parses ? source.tree.all("CallExpression", "ObjectExpression") : [];
  const moduleOf = (node: Node): string[] => {
    const written = stringOf(partsOf(node).file);
    return written === undefined ? [] : [withoutExtension(path.posix.join(name, "..", written))];
  };
  const entries = nodes.flatMap((node) =>
    moduleOf(node).flatMap((module) =>
      waysTo(node, 0).map((around) => {
        const texts = [...around, node]
          .flatMap((each) => partsOf(each).path ?? [])
          .map((each) => stringOf(each) ?? HOLE);
        return { module, path: path.posix.join("/", ...texts), parents: around.flatMap(moduleOf) };
      }),
    ),
  );
  return {
    modules: Object.fromEntries(groupBy(entries, ({ module }) => module)),
    findsMore:
      nodes.length === 0 ||
      nodes.some((node) => is(node, "CallExpression") && wordsOf(nameOf(node.callee) ?? "").includes("routes")),
  };
});

export function withoutExtension(name: string): string {
  return name.replace(/\.[jt]sx?$/, "");
}

/** Of `route("boats", "boats.tsx")` and its like, or of `{ path, file }`. */
function partsOf(node: Node): { path?: Node; file?: Node } {
  if (is(node, "CallExpression")) {
    const [path, file] = (HELPERS.get(nameOf(node.callee) ?? "") ?? []).map((index) => node.arguments[index]);
    return { path, file };
  }
  const properties = is(node, "ObjectExpression") ? node.properties.filter((each) => is(each, "Property")) : [];
  const [path, file] = ["path", "file"].map((key) => properties.find((each) => keyOf(each) === key)?.value);
  return { path, file };
}

/** The nodes around an entry, outermost first. A list that is kept in a variable stands wherever that is used. */
function waysTo(node: Node, depth: number): Node[][] {
  const around = ancestorsOf(node).reverse();
  const id = around.find((each) => is(each, "VariableDeclarator"))?.id;
  const binding = is(id, "Identifier") && depth < MAX_NESTING ? bindingOf(id) : undefined;
  const outer = (binding ? referencesOf(binding) : []).flatMap((use) => (use === id ? [] : waysTo(use, depth + 1)));
  return outer.length > 0 ? outer.map((way) => [...way, ...around]) : [around];
}
