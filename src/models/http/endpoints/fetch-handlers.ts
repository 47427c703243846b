import type { Project } from "../../../source/project/project.js";
import { readSource } from "../../../source/project/source.js";
import { type Call, is, nameOf } from "../../../source/syntax/nodes.js";
import { argumentsOf, evaluate, valueOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { memberOf, propertiesOf, propertyOf } from "../../values/members.js";
import { type Argument, type Expression, type External, GLOBAL, lastCallOf } from "../../values/value.js";
import type { Registry } from "../frameworks/framework.js";
import { functionsIn } from "../handling/code-handler.js";
import { WEB } from "./dialects.js";
import { addEndpoint, pathAt } from "./style.js";

/** Supabase serves the function of each folder under that folder's name. */
const SUPABASE_FUNCTION = /^((?:.*\/)?supabase)\/functions\/([^_/][^/]*)\/[^/]+$/;

/** Records a function that is given every request, and chooses by itself what to do with each path. */
export function addFetchHandler(registry: Registry, handler: Argument | undefined, call: Expression): void {
  // An application's `fetch` declares nothing itself.
  if (!handler || (functionsIn(handler).length === 0 && evaluate(handler).kind !== "unknown")) return;
  const { project, name: file } = call.frame.source;
  const [, folder = "", name] = SUPABASE_FUNCTION.exec(file) ?? [];
  const endpoint = { method: "ALL", handler, dialect: WEB, call };
  if (name === undefined) return addEndpoint(registry, { ...endpoint, choosesByPath: true }, pathAt("/*", call));
  const unseen = verifiesTokens(project, folder, name) ? "Supabase may ask for a token before it runs" : undefined;
  addEndpoint(registry, { ...endpoint, isNamedForDeed: true, unseen }, pathAt(`/functions/v1/${name}`, call));
}

/** Supabase does unless its config says otherwise. Whether the public key is such a token depends on the project. */
function verifiesTokens(project: Project, folder: string, name: string): boolean {
  const tables = readSource(project, `${folder}/config.toml`)?.text.split(/^\[/m) ?? [];
  const own = tables.find((table) => table.replaceAll('"', "").startsWith(`functions.${name}]`));
  return !/^\s*verify_jwt\s*=\s*false/m.test(own ?? "");
}

/** The `fetch` of `{ fetch }`, of a class with that method, or of either inside a package's wrapper. */
export function fetchOf(holder: Argument | undefined): Argument | undefined {
  const value = evaluate(holder);
  const made = lastCallOf(value);
  if (made) return argumentsOf(made).map(fetchOf).find(Boolean);
  if (value.kind === "object") return propertyOf(value, "fetch");
  const instance = value.kind === "class" ? ({ kind: "instance", of: value, args: [] } as const) : value;
  const method = instance.kind === "instance" ? memberOf(instance, "fetch") : undefined;
  return method?.kind === "function" ? method : undefined;
}

/** A runtime's calls of `serve`, where `isIt` knows the function. */
export function callsOfServe(frame: Frame, isIt: (callee: External) => boolean): Expression<Call>[] {
  return frame.source.tree.all("CallExpression").flatMap((node) => {
    const callee = nameOf(node.callee) === "serve" ? valueOf(node.callee, frame) : undefined;
    return callee?.kind === "external" && isIt(callee) ? { node, frame } : [];
  });
}

/** Bun's `{ "/boats": handler }`, or `{ "/boats": { GET: handler } }`. A page or a fixed response runs no code. */
export function addRouteTable(registry: Registry, routes: Expression | undefined): void {
  if (!routes) return;
  const table = evaluate(routes);
  const { known, rest } = table.kind === "object" ? propertiesOf(table) : { known: [], rest: [routes] };
  for (const each of rest) registry.unread(each, "their paths are computed");
  for (const [path, target] of known) {
    const value = evaluate(target);
    const handlers = value.kind === "object" ? propertiesOf(value).known : new Map([["ALL", target]]);
    for (const [method, handler] of handlers) {
      const code = evaluate(handler);
      if (functionsIn(handler).length === 0 && (code.kind !== "external" || code.origin === GLOBAL)) continue;
      addEndpoint(
        registry,
        { method, handler, dialect: WEB, call: keyBefore(handler) },
        pathAt(path, keyBefore(target)),
      );
    }
  }
}

function keyBefore({ node, frame }: Expression): Expression {
  return { node: is(node.parent, "Property") ? node.parent.key : node, frame };
}
