import { dependenciesAt } from "../../../source/project/packages.js";
import { joinName } from "../../../source/project/names.js";
import { type Dialect, REQUEST } from "../handling/dialect.js";
import { byFile, exportedEndpoints, pathOfFolders, type Placed, withoutIndex } from "./by-file.js";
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

export const next = byFile({
  name: "Next.js",
  config: "next.config",
  isUsedBy(file) {
    // An Astro site has `pages/api` too, and any server a `middleware.ts`.
    const dependencies = isInApp(file) ? undefined : dependenciesAt(file.project, file.name);
    return !dependencies || dependencies.has("next") || (dependencies.size === 0 && file.name.includes("pages/"));
  },
  files: /^(?:src\/)?(?:app\/((?:[^/]+\/)*)route|pages\/(api(?:\/.+)?))\.[cm]?[jt]sx?$/,
  pathOf(stem, file) {
    if (!isInApp(file)) return pathOfFolders(withoutIndex(stem));
    // An `@slot` is no part of the URL.
    return `/${stem}`.includes("/_")
      ? undefined
      : pathOfFolders(stem.replace(/(?<=^|\/)@[^/]*/g, "")).replace(/%5F/gi, "_");
  },
  basePath: "basePath",
  endpointsIn: (frame, file) =>
    isInApp(file)
      ? exportedEndpoints(frame, APP)
      : exportedEndpoints(frame, runsOnEdge(frame) ? APP : NODE, { default: "ALL" }, new Set()),
  hooks: { files: /^(?:src\/)?(?:middleware|proxy)\.[jt]s$/, dialect: APP, in: edgeMiddlewareIn },
});

function isInApp({ name, root }: Placed): boolean {
  return ["app/", "src/app/"].some((folder) => name.startsWith(joinName(root, folder)));
}
