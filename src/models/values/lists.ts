import { oncePer } from "../../package.js";
import { callOf, is, keyOf, type Node, type Of, wrapped } from "../../source/syntax/nodes.js";
import { bindingOf, referencesOf } from "../../source/syntax/scope.js";

/** Something that is in an array literal, or is put there later. */
interface Item {
  node: Node | null;
  /** The `push` that adds it, if that may not have run by the time the list is used. */
  unsure?: Node;
}

/** What is written in an array literal, with what `push` and `unshift` add to its variable, in order. */
export const itemsIn: (array: Of<"ArrayExpression">) => readonly Item[] = oncePer((array: Of<"ArrayExpression">) => {
  const items: Item[] = array.elements.map((node) => ({ node }));
  const { parent } = wrapped(array);
  if (!is(parent, "VariableDeclarator") || !is(parent.id, "Identifier")) return items;
  const binding = bindingOf(parent.id);
  const declaration = is(parent.parent.parent, "ExportNamedDeclaration") ? parent.parent.parent : parent.parent;
  let isUsed = false;
  for (const { parent: member } of binding ? referencesOf(binding) : []) {
    const method = is(member, "MemberExpression") ? keyOf(member) : undefined;
    const call = method === "push" || method === "unshift" ? callOf(member) : undefined;
    isUsed ||= !call;
    if (!call) continue;
    const isSure = !isUsed && is(call.parent, "ExpressionStatement") && call.parent.parent === declaration.parent;
    const added = call.arguments.map((node) => (isSure ? { node } : { node, unsure: call }));
    items.splice(method === "push" ? items.length : 0, 0, ...added);
  }
  return items;
});
