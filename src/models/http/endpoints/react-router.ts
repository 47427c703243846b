import type { Frame } from "../../values/frame.js";
import { redirects, sendsWithInit } from "../frameworks/web-response.js";
import { CONTEXT, type Dialect, NEXT } from "../handling/dialect.js";
import type { Hook } from "../routing/router.js";
import { byFile, dependsOn, exportedEndpoints } from "./by-file.js";
import { CONTEXT_INPUTS } from "./dialects.js";
import { firstExportOf, hooksInTurn } from "./exported-code.js";
import { modulesNamed, placesOfModule } from "./react-router-paths.js";

const DATA_FUNCTION: Dialect = {
  name: "react-router",
  argumentsFor: () => [CONTEXT, NEXT],
  inputs: CONTEXT_INPUTS,
  returnsBody: true,
  replies: {
    packages: /^(?:react-router|@remix-run\/.*|@shopify\/remix-oxygen|@vercel\/remix|remix-typedjson)$/,
    byName: {
      ...Object.fromEntries(["json", "data", "defer", "typedjson"].map((name) => [name, sendsWithInit])),
      ...Object.fromEntries(["redirect", "redirectDocument", "replace"].map((name) => [name, redirects("init")])),
    },
  },
};

const MIDDLEWARE = ["middleware", "unstable_middleware"];

/** React Router as a framework, and Remix before it. */
export const reactRouter = byFile({
  name: "React Router",
  signs: [/\bexport\s+(?:(?:async\s+)?function\s+|(?:const|let)\s+(?:\{[^}]*)?|\{[^}]*)\b(?:loader|action)\b/],
  config: "react-router.config",
  isUsedBy: (file) => dependsOn(file, "@react-router/dev", "@remix-run/dev", "@remix-run/react", "@remix-run/node"),
  files: /^((?:app|src)\/.+)\.[jt]sx?$/,
  pathOf: (_stem, file) => placesOfModule(file)[0]?.path,
  basePath: "basename",
  endpointsIn(frame, file) {
    const middleware = middlewareOf(frame).map(({ given }) => given);
    const endpoints = exportedEndpoints(frame, DATA_FUNCTION, { loader: "GET", action: "POST" }, new Set());
    return placesOfModule(file).flatMap(({ path, parents }) => {
      // A module with no component may serve the application's own fetchers, or any client.
      const isForAnyClient = `${path}/`.includes("/api/") || frame.source.text.includes("Response");
      return endpoints.map((endpoint) => ({
        ...endpoint,
        ownPath: path,
        otherMethods: endpoint.method === "POST" ? ["PUT", "PATCH", "DELETE"] : [],
        kind: isForAnyClient && !firstExportOf(frame, "default") ? undefined : "page",
        middleware,
        hooks: () => modulesNamed(file, parents).flatMap((name) => middlewareOf(frame.module(name))),
      }));
    });
  },
});

function middlewareOf(frame: Frame | undefined): Hook[] {
  return hooksInTurn(frame && firstExportOf(frame, ...MIDDLEWARE));
}
