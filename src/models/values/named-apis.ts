import type { Source } from "../../source/project/source.js";
import { callOf, is, type Node, pathOf } from "../../source/syntax/nodes.js";
import { bindingOf, isReference } from "../../source/syntax/scope.js";
import { valueOf } from "./evaluate.js";
import { Frame } from "./frame.js";
import { GLOBAL, trailOf } from "./value.js";

/** Where a file uses an API such as `eval`, `process.env`, `fs.readFileSync` or `console.*`, under any local name. */
export function usesOfApi(written: string, source: Source): Node[] {
  const api = written
    .replace(/\(\)$/, "")
    .replace(/^(?:node:|window\.|globalThis\.)/, "")
    .split(".");
  if (!source.text.includes(api.findLast((name) => name !== "*") ?? "")) return [];
  const frame = Frame.of(source);
  const isApi = (path: readonly string[] | undefined): boolean =>
    path?.length === api.length && api.every((name, index) => name === "*" || name === path[index]);

  const isUse = (node: Node): boolean => {
    const value = valueOf(node, frame);
    if (value.kind === "external" && value.steps.every((step) => "name" in step)) {
      const names = trailOf(value).split(".").filter(Boolean);
      // `useEffect` is named without its package, and `fs.readFileSync` with it.
      if (isApi(names) || (value.origin !== GLOBAL && isApi([value.origin, ...names]))) return true;
    }
    // The project's own functions are known by how they are called. A local `fetch` is not the global one.
    return callOf(node) !== undefined && isApi(pathOf(node)) && !((api[0] ?? "") in globalThis) && !isLocal(node);
  };
  const names = source.tree
    .all("Identifier")
    .filter((id) => isReference(id) && bindingOf(id)?.id !== id && !id.parent.type.startsWith("TS"));
  return [...names, ...source.tree.all("MemberExpression")].filter(isUse);
}

function isLocal(node: Node): boolean {
  if (is(node, "MemberExpression")) return isLocal(node.object);
  const scope = is(node, "Identifier") ? bindingOf(node)?.scope : undefined;
  return scope !== undefined && !is(scope, "Program");
}
