import { createRule } from "../../src/engine/create-rule.js";
import { someOf } from "../../src/engine/rule-options.js";
import { exportsIn } from "../../src/models/values/modules.js";
import { ancestorsOf, CLASSES, is, isFunction, type Node, unwrap } from "../../src/source/syntax/nodes.js";
import { lookUp } from "../../src/source/syntax/scope.js";

const KINDS = ["functions", "classes", "types", "constants"] as const;

export default createRule({
  name: "require-jsdoc",
  description: "exports with no JSDoc comment",
  options: { for: someOf(KINDS, ["functions"]) },
  mentions: /\bexport/,
  check({ source, options, report }) {
    const { tree, text } = source;
    const ends = new Set(
      tree.comments.filter(({ range }) => text.startsWith("/**", range[0])).map(({ range }) => range[1]),
    );
    const isDocumented = (node: Node): boolean => {
      const start = Math.min(node.range[0], ...tree.within(node, "Decorator").map(({ range }) => range[0]));
      // A line comment, such as one for a linter, may stand between the two.
      const before = text.slice(0, start).trimEnd();
      const comment = tree.comments.find(({ range }) => range[1] === before.length);
      return (
        ends.has(before.length) || (comment !== undefined && ends.has(text.slice(0, comment.range[0]).trimEnd().length))
      );
    };

    for (const [name, entry] of source.derive(exportsIn).named) {
      if (!("node" in entry)) continue;
      const binding = is(entry.node, "Identifier")
        ? lookUp(entry.node.name, tree.program, entry.typeOnly ? "type" : "value")
        : undefined;
      const declared = binding?.node ?? entry.node;
      const kind = kindOf(declared);
      const statement = [declared, ...ancestorsOf(declared)].at(-2) ?? declared;
      // Overloads share the comment on any of them.
      const overloads = tree
        .all("TSDeclareFunction")
        .filter(({ id }) => id?.name === name)
        .map((each) => ancestorsOf(each).at(-2) ?? each);
      if (kind && options.for.includes(kind) && ![statement, ...overloads].some(isDocumented))
        report(
          binding?.id ?? { range: source.lines.rangeOf(source.lines.positionOf(declared.range[0]).line) },
          `\`${binding?.id.name ?? name}\` is exported with no JSDoc comment. Say what it is for.`,
        );
    }
  },
});

function kindOf(declared: Node): (typeof KINDS)[number] | undefined {
  const value = is(declared, "VariableDeclarator") && declared.init ? unwrap(declared.init) : declared;
  if (isFunction(value)) return "functions";
  if (is(value, ...CLASSES)) return "classes";
  if (is(value, "TSInterfaceDeclaration", "TSTypeAliasDeclaration", "TSEnumDeclaration")) return "types";
  return is(declared, "VariableDeclarator") ? "constants" : undefined;
}
