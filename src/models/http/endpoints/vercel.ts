import { jsonAt } from "../../../source/project/json.js";
import { joinName } from "../../../source/project/names.js";
import { dependenciesAt } from "../../../source/project/packages.js";
import { readSource } from "../../../source/project/source.js";
import { evaluate } from "../../values/evaluate.js";
import { FRAMEWORKS } from "../frameworks/index.js";
import { functionsIn } from "../handling/code-handler.js";
import { byFile, dependsOn, exportedEndpoints, pathOfStem, type Placed } from "./by-file.js";
import { NODE, WEB } from "./dialects.js";
import { edgeMiddlewareIn, runsOnEdge } from "./edge-middleware.js";
import { fetchOf } from "./fetch-handlers.js";

interface VercelConfig {
  functions?: unknown;
}

export const vercel = byFile({
  name: "Vercel",
  config: "vercel",
  isUsedBy(file) {
    const config = jsonAt(file.project, joinName(file.root, "vercel.json")) as VercelConfig | undefined;
    if (!config && !dependsOn(file, "vercel", "@vercel/node")) return false;
    if (!file.name.includes("api/") && dependsOn(file, "next")) return false;
    // Where a package has a framework, its `api` folder is that one's, unless it is seen to hold functions.
    const isFramework = (name: string): boolean => FRAMEWORKS.some(({ packages }) => packages.test(name));
    const hasFramework = [...dependenciesAt(file.project, file.name)].some(isFramework);
    return !hasFramework || config?.functions !== undefined || importsTypes(file);
  },
  files: /^(api\/.+)\.[cm]?[jt]sx?$/,
  pathOf: pathOfStem,
  endpointsIn: (frame) =>
    exportedEndpoints(frame, WEB, { default: "ALL" }).flatMap((endpoint) => {
      if (endpoint.method !== "ALL") return endpoint;
      const fetch = fetchOf(endpoint.handler);
      if (fetch) return { ...endpoint, handler: fetch };
      const isHandler = functionsIn(endpoint.handler).length > 0 || evaluate(endpoint.handler).kind === "unknown";
      return isHandler ? { ...endpoint, dialect: runsOnEdge(frame) ? WEB : NODE } : [];
    }),
  hooks: { files: /^middleware\.[jt]s$/, dialect: WEB, in: edgeMiddlewareIn },
});

function importsTypes({ project, name }: Placed): boolean {
  return readSource(project, name)?.text.includes("@vercel/node") ?? false;
}
