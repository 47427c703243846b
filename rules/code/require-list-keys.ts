import { createRule } from "../../src/engine/create-rule.js";
import { flag } from "../../src/engine/rule-options.js";
import { listItemsIn } from "../../src/source/syntax/jsx.js";
import { is, type Node } from "../../src/source/syntax/nodes.js";
import { bindingOf, isReference } from "../../src/source/syntax/scope.js";
import { Tree } from "../../src/source/syntax/tree.js";

export default createRule({
  name: "require-list-keys",
  description: "JSX list items with no key, or with their index as the key",
  options: { allowIndex: flag(false), allowMissing: flag(false) },
  mentions: /\/>|<\/|cloneElement/,
  check({ source, options: { allowIndex, allowMissing }, report }) {
    for (const { node, key, mayHideKey, index } of listItemsIn(source.tree)) {
      if (!key && !allowMissing && !mayHideKey) {
        report(node, "This list item has no `key`. Give it one that identifies its data.");
      } else if (key && !allowIndex && isOnlyIndex(key, index)) {
        report(key, "An index moves when the list changes. Use a key that identifies the item's data.");
      }
    }
  },
});

/** `${row.id}-${index}` and `columns[index].id` have more to them than the index. */
function isOnlyIndex(key: Node, index: Node | undefined): boolean {
  const names = Tree.of(key).within(key, "Identifier").filter(isReference);
  const used = names.flatMap((id) => bindingOf(id)?.id ?? []);
  const looksUp = names.some((id) => is(id.parent, "MemberExpression") && id.parent.property === id);
  return used.length > 0 && !looksUp && used.every((id) => id === index);
}
