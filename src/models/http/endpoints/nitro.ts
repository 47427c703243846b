import type { Call } from "../../../source/syntax/nodes.js";
import { argumentsOf, evaluate } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { propertyOf } from "../../values/members.js";
import { type Expression, lastCallOf, namesOf } from "../../values/value.js";
import { redirects } from "../frameworks/web-response.js";
import { argumentAt, type Dialect, type Effect, REQUEST } from "../handling/dialect.js";
import { flatten, type Hook } from "../routing/router.js";
import {
  byFile,
  configOf,
  dependsOn,
  exportedEndpoints,
  type FileRouting,
  pathOfFolders,
  withoutIndex,
} from "./by-file.js";
import { bodyReadsAt, NODE } from "./dialects.js";
import { firstExportOf, hooksInTurn } from "./exported-code.js";
import type { Endpoint } from "./style.js";

/** `readBody(event)` and its like are members of the request, by their rows in the table of libraries. */
const H3: Dialect = {
  name: "h3",
  argumentsFor: () => [REQUEST],
  returnsBody: true,
  statusOfNull: 204,
  inputs: { ...NODE.inputs, ...bodyReadsAt("<request>req."), "<request>context.params": "params" },
  replies: {
    packages: /^(?:h3|nitro(?:\/h3)?|#imports|globalThis)$/,
    byName: {
      createError: errorOf,
      HTTPError: errorOf,
      setResponseStatus: (call) => ({ status: argumentAt(call, 1) }),
      send: (call) => ({ send: { body: argumentAt(call, 1), style: "chained" } }),
      sendNoContent: () => ({ status: 204, send: { style: "chained" } }),
      sendRedirect: redirects("chained"),
    },
  },
  effectOfAssignment: (target, status) =>
    namesOf(target).at(-2) === "res" && namesOf(target).at(-1)?.startsWith("status") ? { status } : undefined,
};

/** `boats.post`, and `boats.post.prod` for one environment. */
const SUFFIXES = /(?:\.(get|post|put|patch|delete|head|options))?(?:\.(?:dev|prod|prerender))?$/;

const ROUTING = {
  pathOf: (stem) => pathOfFolders(withoutIndex(stem.replace(SUFFIXES, ""))).replace("[...]", "*"),
  endpointsIn(frame, { name }) {
    const [, method = "ALL"] = SUFFIXES.exec(name.replace(/\.\w+$/, "")) ?? [];
    return exportedEndpoints(frame, H3, { default: method }, new Set()).map(withOwnMiddleware);
  },
} satisfies Partial<FileRouting>;

const hooksIn = (frame: Frame): Hook[] => hooksInTurn(firstExportOf(frame, "default"));

export const nuxt = byFile({
  ...ROUTING,
  name: "Nuxt",
  config: "nuxt.config",
  isUsedBy: (file) => configOf(file, "nuxt.config") !== undefined || dependsOn(file, "nuxt"),
  files: /^(?:src\/|app\/)?server\/(?:(api\/.+)|routes\/(.+))\.[cm]?[jt]s$/,
  hooks: {
    files: /^(?:src\/|app\/)?server\/middleware\/.+\.[cm]?[jt]s$/,
    alsoBelow: "layers/",
    dialect: H3,
    in: hooksIn,
  },
});

export const nitro = byFile({
  ...ROUTING,
  name: "Nitro",
  config: "nitro.config",
  isUsedBy: (file) =>
    configOf(file, "nitro.config") !== undefined
      ? configOf(file, "nuxt.config") === undefined
      : dependsOn(file, "nitropack", "nitro") && !dependsOn(file, "nuxt"),
  files: /^(?:server\/|src\/)?(?:(api\/.+)|routes\/(.+))\.[cm]?[jt]s$/,
  hooks: { files: /^(?:server\/|src\/)?middleware\/.+\.[cm]?[jt]s$/, dialect: H3, in: hooksIn },
});

/** `defineEventHandler({ onRequest: [guard], handler })`. */
function withOwnMiddleware(endpoint: Endpoint): Endpoint {
  const made = lastCallOf(evaluate(endpoint.handler));
  const options = evaluate(made && argumentsOf(made)[0]);
  const middleware = ["onRequest", "middleware"].flatMap((key) => propertyOf(options, key) ?? []);
  return { ...endpoint, handler: propertyOf(options, "handler") ?? endpoint.handler, middleware: flatten(middleware) };
}

/** All but an error's `cause` goes to the client. */
function errorOf(call: Expression<Call>): Effect {
  const given = argumentAt(call, 0);
  const field = (...keys: string[]): Expression | undefined =>
    keys.map((key) => propertyOf(evaluate(given), key)).find(Boolean);
  const body = field("cause") ? field("message", "statusMessage", "data") : given;
  return { status: field("statusCode", "status") ?? 500, send: { body, style: "thrown" } };
}
