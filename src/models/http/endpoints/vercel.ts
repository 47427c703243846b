import { joinName } from "../../../source/project/names.js";
import { dependenciesAt } from "../../../source/project/packages.js";
import { readSource } from "../../../source/project/source.js";
import { evaluate } from "../../values/evaluate.js";
import { FRAMEWORKS } from "../frameworks/index.js";
import { functionsIn } from "../handling/code-handler.js";
import { byFile, configOf, dependsOn, exportedEndpoints, pathOfStem } from "./by-file.js";
import { NODE, WEB } from "./dialects.js";
import { edgeMiddlewareIn, runsOnEdge } from "./edge-middleware.js";
import { fetchOf } from "./fetch-handlers.js";

/** What shows a file to be a function, where its package does not. */
const FUNCTION = /@vercel\/node|(?:export default|module\.exports =)\s*(?:async\s*)?(?:function\s*\w*\s*)?\(\s*_?req/;

export const vercel = byFile({
  name: "Vercel",
  config: "vercel",
  isUsedBy(file) {
    const isMarked = configOf(file, "vercel") !== undefined || dependsOn(file, "vercel", "@vercel/node");
    // Where a package has a framework, its middleware and most of its `api` folder are that one's.
    const isFramework = (name: string): boolean =>
      name === "next" || FRAMEWORKS.some(({ packages }) => packages.test(name));
    const hasFramework = [...dependenciesAt(file.project, file.name)].some(isFramework);
    if (isMarked && !hasFramework) return true;
    const mayBe = file.name.startsWith(joinName(file.root, "api/")) && (isMarked || !hasFramework);
    return mayBe && FUNCTION.test(readSource(file.project, file.name)?.text ?? "");
  },
  files: /^(api\/.+)\.(?:m?js|tsx?)$/,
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
