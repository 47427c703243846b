import { foldersAbove, joinName } from "../../../source/project/names.js";
import { dependenciesAt } from "../../../source/project/packages.js";
import { Project } from "../../../source/project/project.js";
import { sourceAt } from "../../../source/project/source.js";
import { summary } from "../../../source/project/summaries.js";
import { enclosing, is, keyOf, type Of } from "../../../source/syntax/nodes.js";
import { Frame } from "../../values/frame.js";
import { UNKNOWN } from "../../values/value.js";
import { type PathArgument, pathArgument } from "../routing/router.js";

/** What a file is to Next.js. */
export interface NextFile {
  /** The folder of the application. */
  root: string;
  role: "app" | "pages" | "proxy";
  path: string;
}

const ROLES = [
  ["app", /^app\/((?:[^/]+\/)*)route\.[cm]?[jt]sx?$/],
  ["pages", /^pages\/(api\/.+?|api)(?:\/index)?\.[cm]?[jt]sx?$/],
  ["proxy", /^(?:middleware|proxy)()\.[jt]s$/],
] as const;
const CONFIGS = ["ts", "mts", "mjs", "js", "cjs"].map((extension) => `next.config.${extension}`);

/** Only the `app` and `pages` at the top of an application, or of its `src`, hold routes. */
export function nextFileOf(project: Project, name: string): NextFile | undefined {
  if (!/(?:^|\/)(?:route|middleware|proxy)\.\w+$|(?:^|\/)pages\/api\b/.test(name) || /\.(?:test|spec)\.\w+$/.test(name))
    return undefined;
  const isRoot = (folder: string): boolean =>
    folder === "" || ["package.json", ...CONFIGS].some((base) => project.files.has(joinName(folder, base)));
  const root = foldersAbove(name).find(isRoot) ?? "";
  const inner = name.slice(root === "" ? 0 : root.length + 1).replace(/^src\//, "");
  const [role, pattern] = ROLES.find(([, each]) => each.test(inner)) ?? [];
  const folders = (pattern?.exec(inner)?.[1] ?? "").split("/");
  if (!role || (role === "app" && folders.some((folder) => folder.startsWith("_")))) return undefined;
  // An Astro site has `pages/api` too, and any server a `middleware.ts`.
  const dependencies = role === "app" ? undefined : dependenciesAt(project, name);
  if (dependencies && !dependencies.has("next") && (dependencies.size > 0 || role === "proxy")) return undefined;
  // Groups and slots organise files, and are no part of the URL.
  const served = folders.filter((folder) => folder !== "" && !/^\(.*\)$|^@/.test(folder));
  return { root, role, path: `/${served.join("/").replace(/%5F/gi, "_")}` };
}

export function isNextFile(project: Project, name: string): boolean {
  return nextFileOf(project, name) !== undefined;
}

/** The `basePath` of an application's config. It is sought anywhere in the file, since plugins wrap the object. */
export function basePathOf({ root }: NextFile, frame: Frame): PathArgument | undefined {
  const { project } = frame.source;
  const name = CONFIGS.map((base) => joinName(root, base)).find((each) => project.files.has(each));
  const config =
    name !== undefined && sourceAt(project, name)?.text.includes("basePath") ? frame.module(name) : undefined;
  // A rewrite or a redirect has a `basePath` of its own.
  const isOfConfig = ({ parent }: Of<"Property">): boolean =>
    is(parent, "ObjectExpression") && !parent.properties.some((each) => keyOf(each) === "source");
  const settings = [
    ...(config?.source.tree.all("Property") ?? [])
      .filter((each) => keyOf(each) === "basePath" && isOfConfig(each))
      .map(({ value }) => value),
    ...(config?.source.tree.all("AssignmentExpression") ?? []).filter(({ left }) => keyOf(left) === "basePath"),
  ];
  const [node, other] = settings;
  if (!config || !node) return undefined;
  const isSure = !other && !enclosing(node, "IfStatement", "ConditionalExpression", "LogicalExpression");
  return { ...pathArgument(isSure ? { node, frame: config } : UNKNOWN, { node, frame: config }), isBorrowed: true };
}

export const nextRoutesOf = summary("next-routes", (project): (NextFile & { name: string })[] =>
  project.files.names().flatMap((name) => {
    const file = nextFileOf(project, name);
    return file && file.role !== "proxy" ? { ...file, name } : [];
  }),
);
