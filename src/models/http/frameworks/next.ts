import { is, isFunction, type Node } from "../../../source/syntax/nodes.js";
import { words } from "../../../source/text/phrases.js";
import { textOf } from "../../values/evaluate.js";
import { Frame } from "../../values/frame.js";
import { propertyOf } from "../../values/members.js";
import { exportedNames, exportsIn, exportValue } from "../../values/modules.js";
import { trailOf, type Value } from "../../values/value.js";
import { REQUEST, RESPONSE } from "../handling/dialect.js";
import { siteOf } from "../sites.js";
import type { Framework, Registry } from "./framework.js";
import { exportedCode } from "./next-exports.js";
import { basePathOf, type NextFile, nextFileOf, nextRoutesOf } from "./next-files.js";
import { nodeStyle } from "./node-response.js";

/** Handlers that take a web `Request`: the App Router's, those for the edge, and the proxy. */
export const nextApp: Framework = {
  name: "next",
  packages: /^next(?:\/server)?$/,
  discover(modules, registry) {
    for (const frame of modules) {
      const file = nextFileOf(frame.source.project, frame.source.name);
      if (file) declare(file, frame, registry);
    }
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
  argumentsFor: () => [REQUEST, RESPONSE],
  ...nodeStyle,
};

const REFUSALS = words("redirect permanentRedirect notFound unauthorized forbidden");

/** Whether a function is one of those that end a request by throwing, as `redirect("/login")` does. */
export function throwsRefusal(callee: Value): boolean {
  return callee.kind === "external" && callee.origin === "next/navigation" && REFUSALS.has(trailOf(callee));
}

const EXPORTS = {
  app: words("GET POST PUT PATCH DELETE HEAD OPTIONS"),
  pages: words("default"),
  proxy: words("default middleware proxy"),
};

function declare(file: NextFile, frame: Frame, registry: Registry): void {
  const { project, name: fileName, tree } = frame.source;
  const { named, whole, stars } = frame.source.derive(exportsIn);
  const handlers = [...exportedNames(frame), ...(whole ? ["default"] : [])]
    .filter((name) => EXPORTS[file.role].has(name))
    .map((name) => {
      const entry = named.get(name) ?? (whole && { node: whole });
      const written = entry && "node" in entry ? { node: entry.node, frame } : undefined;
      const place = written ? headOf(written.node) : (tree.all("ExportSpecifier")[0] ?? stars[0] ?? tree.program);
      return { name, handler: exportedCode(frame, name), call: { node: place, frame } };
    });
  const [first] = handlers.map(({ call }) => call).sort((a, b) => a.node.range[0] - b.node.range[0]);
  if (!first) return;

  const runtime = textOf(exportValue(frame, "runtime")) ?? textOf(propertyOf(exportValue(frame, "config"), "runtime"));
  const router = registry.orphan(
    file.role === "pages" && !runtime?.endsWith("edge") ? nextPages : nextApp,
    undefined,
    true,
  );
  router.prefix = basePathOf(file, frame);
  const earlierPaths = (): string[] =>
    nextRoutesOf(project)
      .filter(({ root, name }) => root === file.root && name < fileName)
      .map(({ path }) => path);
  for (const { name, handler, call } of handlers) {
    if (file.role === "proxy") registry.handler(router, handler, "middleware", call);
    else
      registry.route(
        { router },
        {
          methods: [name === "default" ? "all" : name],
          path: { texts: [file.path], at: siteOf(first) },
          chain: [handler],
          call,
          at: siteOf(call),
          earlierPaths,
        },
      );
  }
}

/** A function's name, so that a finding does not underline its whole body. */
function headOf(node: Node): Node {
  return isFunction(node) && is(node.id, "Identifier") ? node.id : node;
}
