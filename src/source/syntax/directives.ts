import { ancestorsOf, is, isFunction, type Node } from "./nodes.js";
import { Tree } from "./tree.js";

/** Whether a file or a function starts with `"use server"`, so that a client may call it. */
export function isMarkedForServer(owner: Node): boolean {
  const block = isFunction(owner) ? owner.body : owner;
  const statements: readonly Node[] = is(block, "Program", "BlockStatement") ? block.body : [];
  return statements.some((each) => is(each, "ExpressionStatement") && each.directive === "use server");
}

/** Whether a function has that mark itself, or is exported from a file that has. */
export function isAction(fn: Node): boolean {
  const isExported = ancestorsOf(fn)
    .slice(0, 3)
    .some((each) => is(each, "ExportNamedDeclaration", "ExportDefaultDeclaration"));
  return isMarkedForServer(fn) || (isExported && isMarkedForServer(Tree.of(fn).program));
}
