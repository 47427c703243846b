import { createRule } from "../../src/engine/create-rule.js";
import { flag } from "../../src/engine/rule-options.js";
import { attributeOf, elementsIn, hasSpread } from "../../src/source/syntax/jsx.js";
import { is, isFunction, keyOf, type Node, pathOf } from "../../src/source/syntax/nodes.js";
import { bindingOf, isReference, returnsOf } from "../../src/source/syntax/scope.js";
import { Tree } from "../../src/source/syntax/tree.js";

export default createRule({
  name: "require-list-keys",
  description: "JSX list items with no key, or with their index as the key",
  options: { allowIndex: flag(false), allowMissing: flag(false) },
  mentions: /^(?=[^]*(?:\/>|<\/))[^]*\.(?:map|flatMap|from)\s*\(/,
  check({ source, options: { allowIndex, allowMissing }, report }) {
    for (const { callee, arguments: args } of source.tree.all("CallExpression")) {
      const path = pathOf(callee)?.join(".") ?? "";
      const render =
        path === "Array.from" ? args[1] : /^(?:map|flatMap)$/.test(keyOf(callee) ?? "") ? args[0] : undefined;
      if (!isFunction(render)) continue;
      for (const item of returnsOf(render).flatMap(elementsIn)) {
        const opening = is(item, "JSXElement") ? item.openingElement : undefined;
        const key = opening && attributeOf(opening, "key");
        if (!key && !allowMissing && !(opening && hasSpread(opening))) {
          report(opening ?? item, "This list item has no `key`. Give it one that identifies its data.");
        } else if (key && !allowIndex && isOnlyIndex(key, render.params[1])) {
          report(key, "An index moves when the list changes. Use a key that identifies the item's data.");
        }
      }
    }
  },
});

/** `${row.id}-${index}` has more to it than the index. */
function isOnlyIndex(key: Node, index: Node | undefined): boolean {
  const used = Tree.of(key)
    .within(key, "Identifier")
    .filter(isReference)
    .flatMap((id) => bindingOf(id)?.id ?? []);
  return used.length > 0 && used.every((id) => id === index);
}
