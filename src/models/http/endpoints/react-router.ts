import type { Frame } from "../../values/frame.js";
import { redirects, sendsWithInit } from "../frameworks/web-response.js";
import { CONTEXT, type Dialect, NEXT } from "../handling/dialect.js";
import type { Hook } from "../routing/router.js";
import { byFile, dependsOn, exportedEndpoints } from "./by-file.js";
import { CONTEXT_INPUTS } from "./dialects.js";
import { firstExportOf, hooksInTurn } from "./exported-code.js";
import { parentsOf, pathOfModule } from "./react-router-paths.js";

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
  pathOf: pathOfModule,
  endpointsIn(frame, file) {
    // A module with no component may serve the application's own fetchers, or any client.
    const isForAnyClient = `${file.path}/`.includes("/api/") || frame.source.text.includes("Response");
    const kind = isForAnyClient && !firstExportOf(frame, "default") ? undefined : "page";
    const middleware = hooksInTurn(firstExportOf(frame, ...MIDDLEWARE)).map(({ given }) => given);
    return exportedEndpoints(frame, DATA_FUNCTION, { loader: "GET", action: "POST" }, new Set()).map((endpoint) => ({
      ...endpoint,
      kind,
      middleware,
      hooks: () => parentsOf(file).flatMap((name) => hooksOfParent(frame.module(name))),
    }));
  },
});

function hooksOfParent(frame: Frame | undefined): Hook[] {
  return hooksInTurn(frame && firstExportOf(frame, ...MIDDLEWARE));
}
