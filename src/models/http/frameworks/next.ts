import { dependenciesAt } from "../../../source/project/packages.js";
import type { Export } from "../../../source/syntax/exports.js";
import { is, isFunction, type Node } from "../../../source/syntax/nodes.js";
import type { Frame } from "../../values/frame.js";
import { exportsIn, exportValue } from "../../values/modules.js";
import type { Argument } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";
import { REQUEST, RESPONSE } from "../handling/dialect.js";
import { siteOf } from "../sites.js";
import type { Framework, Registry } from "./framework.js";
import { nodeStyle } from "./node-response.js";

const APP_ROUTE = /(?:^|\/)app\/((?:(?!app\/api\/)[^/]+\/)*)route\.[cm]?[jt]sx?$/;
const PAGES_ROUTE = /(?:^|\/)pages\/(api\/.+?|api)(?:\/index)?\.[cm]?[jt]sx?$/;

export function isNextRoute(name: string): boolean {
  return APP_ROUTE.test(name) || PAGES_ROUTE.test(name);
}

export const nextApp: Framework = {
  name: "next",
  packages: /^next(?:\/server)?$/,
  discover(frame, registry) {
    const folders = APP_ROUTE.exec(frame.source.name)?.[1]?.split("/");
    if (!folders || folders.some((folder) => folder.startsWith("_"))) return;
    const handlers = [...frame.source.derive(exportsIn).named].filter(([name]) =>
      /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(name),
    );
    // Groups and slots organise files, and are no part of the URL.
    declare(nextApp, frame, registry, folders.filter((folder) => !/^\(.*\)$|^@/.test(folder)).join("/"), handlers);
  },
  argumentsFor: () => [REQUEST, { ...REQUEST, steps: [{ name: "context" }] }],
  inputs: {
    ...Object.fromEntries(["json()", "formData()", "clone().json()"].map((read) => [`<request>${read}`, "body"])),
    "<request>nextUrl.searchParams": "query",
    "<request>context.params": "params",
  },
};

export const nextPages: Framework = {
  name: "next",
  packages: /^next$/,
  discover(frame, registry) {
    const { project, name, text } = frame.source;
    const path = PAGES_ROUTE.exec(name)?.[1];
    const dependencies = dependenciesAt(project, name);
    if (!path || (dependencies.size > 0 && !dependencies.has("next") && !/["']next["'/]/.test(text))) return;
    const { named, whole } = frame.source.derive(exportsIn);
    const handler = named.get("default") ?? (whole && { node: whole, typeOnly: false });
    if (handler) declare(nextPages, frame, registry, path, [["default", handler]]);
  },
  argumentsFor: () => [REQUEST, RESPONSE],
  ...nodeStyle,
};

function declare(
  framework: Framework,
  frame: Frame,
  registry: Registry,
  path: string,
  handlers: [string, Export][],
): void {
  const placeOf = (entry: Export): Node =>
    "node" in entry ? headOf(entry.node) : (frame.source.tree.all("ExportSpecifier")[0] ?? frame.source.tree.program);
  const [first] = handlers.map(([, entry]) => placeOf(entry)).sort((a, b) => a.range[0] - b.range[0]);
  if (!first) return;
  const router = registry.orphan(framework, undefined, true);
  for (const [name, entry] of handlers) {
    const written = "node" in entry ? { node: entry.node, frame } : undefined;
    const handler: Argument = (written && (definitionOf(written) ?? written)) ?? exportValue(frame, name);
    const call = { node: placeOf(entry), frame };
    const at = siteOf({ node: first, frame });
    registry.route(
      { router },
      {
        methods: [name === "default" ? "all" : name],
        path: { texts: [`/${path}`.replace(/(?<=.)\/$/, "")], at },
        chain: [handler],
        call,
        at: siteOf(call),
      },
    );
  }
}

/** A function's name, so that a finding does not underline its whole body. */
function headOf(node: Node): Node {
  return isFunction(node) && is(node.id, "Identifier") ? node.id : node;
}
