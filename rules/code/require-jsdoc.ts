import { createRule } from "../../src/engine/create-rule.js";
import { someOf } from "../../src/engine/rule-options.js";
import { exportsIn } from "../../src/models/values/modules.js";
import { type Export, type Exports, propertiesOf } from "../../src/source/syntax/exports.js";
import { ancestorsOf, CLASSES, is, isFunction, type Node, unwrap } from "../../src/source/syntax/nodes.js";
import { lookUp } from "../../src/source/syntax/scope.js";

/** A block that declares a type, and says nothing of the code below it. */
const DECLARES_TYPE = /@callback\b|@typedef\b(?![^]*@(?:param|returns?)\b)/;

const KINDS = ["functions", "classes", "types", "constants"] as const;

export default createRule({
  name: "require-jsdoc",
  description: "exports with no JSDoc comment",
  options: { for: someOf(KINDS, ["functions"]) },
  mentions: /\bexport/,
  check({ source, options, report }) {
    const { tree, text } = source;
    const ends = new Set(
      tree.comments
        .filter(({ range, value }) => text.startsWith("/**", range[0]) && !DECLARES_TYPE.test(value))
        .map(({ range }) => range[1]),
    );
    const isDocumented = (node: Node): boolean => {
      const start = Math.min(node.range[0], ...tree.within(node, "Decorator").map(({ range }) => range[0]));
      // Other comments, such as those for tools, may stand between the two.
      for (let at: number | undefined = start; at !== undefined;) {
        const end: number = text.slice(0, at).trimEnd().length;
        if (ends.has(end)) return true;
        at = tree.comments.find(({ range }) => range[1] === end)?.range[0];
      }
      return false;
    };

    for (const [name, entry] of exportedBy(source.derive(exportsIn))) {
      if (!("node" in entry)) continue;
      const binding = is(entry.node, "Identifier")
        ? lookUp(entry.node.name, tree.program, entry.typeOnly ? "type" : "value")
        : undefined;
      const declared = binding?.node ?? entry.node;
      const kind = kindOf(declared);
      // A comment on `export { a, b }` is about neither.
      const places = (is(entry.node.parent, "ExportSpecifier") ? [declared] : [declared, entry.node]).map(holderOf);
      // Overloads share the comment on any of them.
      const overloads = tree
        .all("TSDeclareFunction")
        .filter(({ id }) => id?.name === name)
        .map((each) => ancestorsOf(each).at(-2) ?? each);
      if (kind && options.for.includes(kind) && ![...places, ...overloads].some(isDocumented))
        report(
          binding?.id ?? { range: source.lines.rangeOf(source.lines.positionOf(declared.range[0]).line) },
          `\`${binding?.id.name ?? name}\` is exported with no JSDoc comment. Say what it is for.`,
        );
    }
  },
});

/** The property or the statement above which a node's comment stands. */
function holderOf(node: Node): Node {
  return [node, ...ancestorsOf(node)].find((each) => is(each, "Property") || is(each.parent, "Program")) ?? node;
}

/** CommonJS also exports a whole value, or the properties of one. */
function exportedBy({ named, whole }: Exports): [string, Export][] {
  const values: [string, Node][] = whole ? [["module.exports", whole], ...propertiesOf(whole)] : [];
  return [...named, ...values.map(([name, node]): [string, Export] => [name, { node, typeOnly: false }])];
}

function kindOf(declared: Node): (typeof KINDS)[number] | undefined {
  const value = is(declared, "VariableDeclarator") && declared.init ? unwrap(declared.init) : declared;
  if (isFunction(value)) return "functions";
  if (is(value, ...CLASSES)) return "classes";
  if (is(value, "TSInterfaceDeclaration", "TSTypeAliasDeclaration", "TSEnumDeclaration")) return "types";
  return is(declared, "VariableDeclarator") ? "constants" : undefined;
}
