import path from "node:path";
import { ancestorsOf, is, keyOf, type Node, stringOf, unwrap } from "../syntax/nodes.js";
import { Tree } from "../syntax/tree.js";
import { groupBy } from "../text/groups.js";
import { baseOf, folderOf } from "./names.js";
import { packagesAbove } from "./packages.js";
import type { Project } from "./project.js";
import { readSource } from "./source.js";
import { summary } from "./summaries.js";

/** The start of a specifier, and the path from the project's root that it stands for. */
type Alias = [start: string, target: string];

function isBundlerConfig(name: string): boolean {
  return /^(?:svelte|vite|nuxt|astro|vue|webpack|rspack|babel)\.config\.[cm]?[jt]s$/.test(baseOf(name));
}

/** The paths that a specifier stands for by the aliases of its package's bundler, or by those of `module-alias`. */
export function bundlerTargets(project: Project, from: string, specifier: string): string[] {
  const { folder = "", manifest } = packagesAbove(project, from)[0] ?? {};
  const registered = Object.entries(manifest?._moduleAliases ?? {}).flatMap(([start, target]): Alias[] =>
    typeof target === "string" ? [[start, path.posix.join(folder, target)]] : [],
  );
  const configs = project.derive(configsByFolder).get(folder) ?? [];
  return [...registered, ...configs.flatMap((name) => project.deriveFrom(name, aliasesAt))]
    .filter(([start]) => `${specifier}/`.startsWith(`${start}/`))
    .map(([start, target]) => path.posix.join(target, specifier.slice(start.length)));
}

const configsOf = summary("bundler-configs", ({ files }) => files.names().filter(isBundlerConfig));

function configsByFolder(project: Project): Map<string, string[]> {
  return groupBy(configsOf(project), folderOf);
}

/** The config is read, and never run. What it has under `test` swaps a module for a mock. */
function aliasesAt(project: Project, name: string): Alias[] {
  const source = readSource(project, name);
  const properties = source?.text.includes("alias") && source.parses ? source.tree.all("Property") : [];
  const bare = (text: string): string => text.replace(/\/\*?$/, "");
  return properties
    .filter((node) => keyOf(node) === "alias" && !ancestorsOf(node).some((each) => keyOf(each) === "test"))
    .flatMap(({ value }) => entriesIn(unwrap(value)))
    .flatMap(([start, target]): Alias[] => {
      const parts = target ? partsOfPath(target) : [];
      return start && parts.length > 0 ? [[bare(start), bare(path.posix.join(folderOf(name), ...parts))]] : [];
    });
}

/** Of `{ start: target }`, or of `[{ find, replacement }]`. */
function entriesIn(aliases: Node): [start: string | undefined, target: Node | undefined][] {
  const propertiesOf = (node: Node | null): { key: string | undefined; value: Node }[] =>
    is(node, "ObjectExpression")
      ? node.properties.flatMap((each) => (is(each, "Property") ? { key: keyOf(each), value: each.value } : []))
      : [];
  if (!is(aliases, "ArrayExpression")) return propertiesOf(aliases).map(({ key, value }) => [key, value]);
  return aliases.elements.map((element) => {
    const named = (key: string): Node | undefined => propertiesOf(element).find((each) => each.key === key)?.value;
    return [stringOf(named("find")), named("replacement")];
  });
}

/** `"src"` and `"db"` of `path.resolve(__dirname, "src", "db")`, and their like in a URL or a template. */
function partsOfPath(target: Node): string[] {
  return Tree.of(target)
    .within(target, "Literal", "TemplateElement")
    .sort((a, b) => a.range[0] - b.range[0])
    .flatMap((node) => (is(node, "TemplateElement") ? node.value.raw : stringOf(node)) || []);
}
