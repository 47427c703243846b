import { oncePer } from "../../../package.js";
import { isRequire } from "../../../source/syntax/imports.js";
import { type Identifier, is, keyOf, type Node, stringOf } from "../../../source/syntax/nodes.js";
import { bindingOf, isReference } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { contains } from "../../../source/text/lines.js";

/** The names that a piece of code uses, and the packages that they come from. */
interface Vocabulary {
  /** Variables, members and short strings. */
  names: string[];
  /** The same without those in a `headers: { … }`, which the code sends and does not receive. */
  received: string[];
  packages: string[];
}

export const vocabularyOf: (code: Node) => Vocabulary = oncePer((code: Node) => {
  const nodes = Tree.of(code).within(code, "Identifier", "Literal");
  const namesIn = (list: typeof nodes): string[] =>
    [...new Set(list.flatMap((node) => (is(node, "Identifier") ? node.name : (stringOf(node) ?? []))))].filter((name) =>
      /^[\w$.-]{1,60}$/.test(name),
    );
  const sent = nodes.flatMap(({ parent }) =>
    is(parent, "Property") && keyOf(parent) === "headers" && is(parent.parent, "ObjectExpression") ? parent : [],
  );
  const names = namesIn(nodes);
  return {
    names,
    received:
      sent.length === 0
        ? names
        : namesIn(nodes.filter(({ range }) => !sent.some((each) => contains(each.range, range)))),
    packages: [
      ...new Set(nodes.flatMap((node) => (is(node, "Identifier") && isReference(node) && importedFrom(node)) || [])),
    ],
  };
});

function importedFrom(id: Identifier): string | undefined {
  const declared = bindingOf(id)?.node;
  if (is(declared?.parent, "ImportDeclaration"))
    return declared.parent.importKind === "type" ? undefined : declared.parent.source.value;
  const value = is(declared, "VariableDeclarator") ? declared.init : undefined;
  return is(value, "CallExpression") && isRequire(value) ? stringOf(value.arguments[0]) : undefined;
}
