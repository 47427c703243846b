import { enclosing, is, isFunction } from "../../source/syntax/nodes.js";
import { constantOf, evaluate } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import { propertyOf } from "../values/members.js";
import type { Expression } from "../values/value.js";
import type { Declaration } from "./routing/router.js";

/** Whether an option, a decorator or a comment on a route or on its handler says so. */
export function isDeprecated({ call, options }: Declaration, main: Frame | undefined): boolean {
  const isFlagged =
    options !== undefined &&
    [options, evaluate(propertyOf(options, "schema"))].some(
      (each) => constantOf(propertyOf(each, "deprecated")) === true,
    );
  const isDecorated =
    is(call.node, "MethodDefinition") &&
    call.node.decorators.some((node) => /deprecated:\s*true/.test(call.frame.source.textOf(node)));
  return (
    isFlagged ||
    isDecorated ||
    [call, ...(main ? [{ node: main.owner, frame: main }] : [])].some((each) =>
      commentAbove(each).includes("@deprecated"),
    )
  );
}

/** The comment just above the statement or member that holds a node. */
function commentAbove({ node, frame }: Expression): string {
  const holder =
    is(node, "MethodDefinition") || (isFunction(node) && is(node, "FunctionDeclaration"))
      ? node
      : enclosing(
          node,
          "ExpressionStatement",
          "VariableDeclaration",
          "FunctionDeclaration",
          "MethodDefinition",
          "Property",
        );
  const start =
    (is(holder?.parent, "ExportNamedDeclaration", "ExportDefaultDeclaration") ? holder.parent : holder)?.range[0] ?? 0;
  const comment = frame.source.tree.comments.findLast(({ range }) => range[1] <= start);
  return comment && frame.source.text.slice(comment.range[1], start).trim() === "" ? comment.value : "";
}
