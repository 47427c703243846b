import path from "node:path";
import { joinName } from "../../../source/project/names.js";
import type { Project } from "../../../source/project/project.js";
import { readSource } from "../../../source/project/source.js";
import { summary } from "../../../source/project/summaries.js";
import { ancestorsOf, is, nameOf, type Node, stringOf } from "../../../source/syntax/nodes.js";
import { HOLE } from "../paths.js";
import { configOf, type Placed } from "./by-file.js";

interface Listed {
  path: string;
  /** The modules around it, outermost first, with no extension. */
  parents: string[];
}

/** Which argument of each helper in `routes.ts` is the module, and whether the first is a path. */
const HELPERS = new Map([
  ["route", { module: 1, hasPath: true }],
  ["prefix", { module: undefined, hasPath: true }],
  ["index", { module: 0, hasPath: false }],
  ["layout", { module: 0, hasPath: false }],
]);

const EXTENSIONS = ["tsx", "ts", "jsx", "js"];

/** The path of a route module: the one that `routes.ts` gives it, or else the one that its name does. */
export function pathOfModule(stem: string, file: Placed): string | undefined {
  const [, inner, ...rest] = stem.split("/");
  if (inner === "root" && rest.length === 0) return "/";
  const listed = listingOf(file)?.path;
  if (listed !== undefined || inner !== "routes") return listed;
  // What lies beside a route, as its server code or in a `+folder`, is none.
  if (/\.(?:server|client)(?:\/|$)|\/\+/.test(stem)) return undefined;
  const segments = partsOf(rest.join("/")).filter((part) => !part.startsWith("_") && part !== "index");
  return `/${segments.map(segmentOf).join("/")}`;
}

/** The route modules that a request passes before this one, outermost first. */
export function parentsOf(file: Placed): string[] {
  const { project, name } = file;
  const folder = appFolderOf(file);
  const parts = partsOf(withoutExtension(name).slice(`${folder}/routes/`.length));
  const byName = parts.slice(0, -1).flatMap((_, index) => {
    const [flat, nested] = [".", "/"].map((mark) => `${folder}/routes/${parts.slice(0, index + 1).join(mark)}`);
    return [
      `${flat}`,
      `${flat}/route`,
      `${nested}/_layout`,
      `${parts.slice(0, index + 1).reduce((at, part) => `${at}/${part}+`, `${folder}/routes`)}/_layout`,
    ];
  });
  return [`${folder}/root`, ...(listingOf(file)?.parents ?? byName)].flatMap(
    (stem) =>
      EXTENSIONS.map((each) => `${stem}.${each}`).find((each) => each !== name && project.files.has(each)) ?? [],
  );
}

/** A dot parts segments as a slash does, unless it stands in brackets. `route` and `_layout` stand for their folder. */
function partsOf(stem: string): string[] {
  const parts: string[] = stem.replace(/\/(?:route|_layout)$/, "").match(/(?:\[[^\]]*\]|[^./])+/g) ?? [];
  return parts.map((part) => part.replace(/\+$/, ""));
}

function segmentOf(part: string): string {
  const plain = part.replace(/_$/, "").replace(/^\((.*)\)$/, "$1");
  return plain === "$" ? "*" : plain.replace(/^\$/, ":").replace(/\[([^\]]*)\]/g, "$1");
}

function appFolderOf({ name, root }: Placed): string {
  return name.slice(0, name.indexOf("/", joinName(root, "").length));
}

function withoutExtension(name: string): string {
  return name.replace(/\.[jt]sx?$/, "");
}

function listingOf(file: Placed): Listed | undefined {
  const config = configOf({ project: file.project, root: appFolderOf(file) }, "routes");
  return config === undefined ? undefined : listedIn(file.project, config)[withoutExtension(file.name)];
}

const listedIn = summary("route modules", (project: Project, name: string): Record<string, Listed> => {
  const source = readSource(project, name);
  const moduleOf = (call: Node): string | undefined => {
    const index = is(call, "CallExpression") ? HELPERS.get(nameOf(call.callee) ?? "")?.module : undefined;
    const written = is(call, "CallExpression") && index !== undefined ? stringOf(call.arguments[index]) : undefined;
    return written && withoutExtension(path.posix.join(name, "..", written));
  };
  const entries = (source?.parses ? source.tree.all("CallExpression") : []).flatMap((call): [string, Listed][] => {
    const [module, around] = [moduleOf(call), ancestorsOf(call).reverse()];
    const parents = around.flatMap((each) => moduleOf(each) ?? []);
    const texts = [...around, call].flatMap((each) =>
      is(each, "CallExpression") && HELPERS.get(nameOf(each.callee) ?? "")?.hasPath
        ? (stringOf(each.arguments[0]) ?? HOLE)
        : [],
    );
    return module ? [[module, { path: path.posix.join("/", ...texts), parents }]] : [];
  });
  return Object.fromEntries(entries.reverse());
});
