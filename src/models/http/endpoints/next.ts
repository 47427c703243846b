import { dependenciesAt } from "../../../source/project/packages.js";
import { baseOf, extensionOf, folderOf, joinName } from "../../../source/project/names.js";
import { type Dialect, REQUEST } from "../handling/dialect.js";
import { sourceAt } from "../../../source/project/source.js";
import { summary } from "../../../source/project/summaries.js";
import { textsSetIn } from "./app-config.js";
import { byFile, configOf, exportedEndpoints, pathOfFolders, type Placed, withoutIndex } from "./by-file.js";
import { bodyReadsAt, NODE } from "./dialects.js";
import { edgeMiddlewareIn, runsOnEdge } from "./edge-middleware.js";

/** Handlers that take a web `Request`: the App Router's, those for the edge, and the proxy. */
const APP: Dialect = {
  name: "next",
  argumentsFor: () => [REQUEST, { ...REQUEST, steps: [{ name: "context" }] }],
  inputs: {
    ...bodyReadsAt("<request>"),
    "<request>nextUrl.searchParams": "query",
    "<request>context.params": "params",
  },
};

const INNER_EXTENSION = /(?<=\w|\])(?:\.[\w-]+)+$/;

export const next = byFile({
  name: "Next.js",
  config: "next.config",
  isUsedBy(file) {
    // An Astro site has `pages/api` too, and any server a `middleware.ts`.
    const dependencies = isInApp(file) ? undefined : dependenciesAt(file.project, file.name);
    return !dependencies || dependencies.has("next") || (dependencies.size === 0 && file.name.includes("pages/"));
  },
  files: /^(?:src\/)?(?:app\/((?:[^/]+\/)*route(?:\.[\w-]+)*)|pages\/(api(?:\/.+|(?:\.[\w-]+)+)?))\.[cm]?[jt]sx?$/,
  pathOf(written, file) {
    const stem = withoutExtension(written, file);
    if (stem === undefined) return undefined;
    if (!isInApp(file)) return /^api(?:\/|$)/.test(stem) ? pathOfFolders(withoutIndex(stem)) : undefined;
    if (baseOf(stem) !== "route") return undefined;
    // An `@slot` is no part of the URL.
    return `/${stem}`.includes("/_")
      ? undefined
      : pathOfFolders(folderOf(stem).replace(/(?<=^|\/)@[^/]*/g, "")).replace(/%5F/gi, "_");
  },
  whyUnread: (file) =>
    INNER_EXTENSION.test(file.name.replace(/\.\w+$/, "")) && !pageExtensionsFor(file)
      ? "the `pageExtensions` of its config are computed"
      : undefined,
  basePath: "basePath",
  endpointsIn: (frame, file) =>
    isInApp(file)
      ? exportedEndpoints(frame, APP)
      : exportedEndpoints(frame, runsOnEdge(frame) ? APP : NODE, { default: "ALL" }, new Set()),
  hooks: {
    files: /^(?:src\/)?(middleware|proxy)(?:\.[\w-]+)*\.[jt]s$/,
    isRun: (stem, file) => withoutExtension(baseOf(file.name).replace(/\.\w+$/, ""), file) === stem,
    dialect: APP,
    in: edgeMiddlewareIn,
  },
});

/** None where the config sets none, and `null` where it computes them. */
const pageExtensionsIn = summary("page-extensions", (project, name) => {
  const config = sourceAt(project, name);
  return config ? (textsSetIn(config, "pageExtensions") ?? null) : [];
});

function pageExtensionsFor(file: Placed): string[] | null {
  const config = configOf(file, "next.config");
  return config === undefined ? [] : pageExtensionsIn(file.project, config);
}

/** Under `pageExtensions: ["api.ts"]`, `boats.api.ts` is the route `boats`, and `boats.ts` is none. */
function withoutExtension(stem: string, file: Placed): string | undefined {
  const extensions = pageExtensionsFor(file);
  if (!extensions) return stem.replace(INNER_EXTENSION, "");
  if (extensions.length === 0) return stem;
  const name = stem + extensionOf(file.name);
  const lengths = extensions.flatMap((each) => (name.endsWith(`.${each}`) ? each.length + 1 : []));
  return lengths.length > 0 ? name.slice(0, -Math.max(...lengths)) : undefined;
}

function isInApp({ name, root }: Placed): boolean {
  return ["app/", "src/app/"].some((folder) => name.startsWith(joinName(root, folder)));
}
