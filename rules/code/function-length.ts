import { createRule } from "../../src/engine/create-rule.js";
import { flag, integer } from "../../src/engine/rule-options.js";
import type { Source } from "../../src/source/project/source.js";
import { callOf, FUNCTIONS, is, labelOf } from "../../src/source/syntax/nodes.js";
import { applyEdits } from "../../src/source/text/edits.js";

export default createRule({
  name: "function-length",
  description: "functions with too many lines",
  options: { max: integer(50), codeOnly: flag(false) },
  check({ source, options: { max, codeOnly }, report }) {
    const lineOf = (offset: number): number => source.lines.positionOf(offset).line;
    if (lineOf(source.text.length) <= max) return;
    // A function that is called where it stands is a module's wrapper.
    for (const node of source.tree.all(...FUNCTIONS).filter((each) => !callOf(each))) {
      const isMethod = is(node.parent, "MethodDefinition") || (is(node.parent, "Property") && node.parent.method);
      const start = (isMethod && "key" in node.parent ? node.parent.key : node).range[0];
      const [first, last] = [lineOf(start), lineOf(node.range[1])];
      if (last - first < max) continue;
      const length = codeOnly
        ? source
            .derive(linesWithCode)
            .slice(first - 1, last)
            .filter(Boolean).length
        : last - first + 1;
      const name = labelOf(node) ?? ("id" in node ? node.id?.name : undefined);
      if (length > max)
        report(
          { range: [start, Math.max(Math.min(node.body.range[0], source.lines.rangeOf(first)[1]), start)] },
          `${name ? `\`${name}\`` : "This function"} has ${length} lines${codeOnly ? " of code" : ""}. Split it into parts of at most ${max}.`,
        );
    }
  },
});

function linesWithCode({ text, tree, lines }: Source): boolean[] {
  const blanks = tree.comments.map(({ range }) => ({ range, text: text.slice(...range).replace(/./g, " ") }));
  const code = applyEdits(text, blanks);
  return Array.from({ length: lines.positionOf(text.length).line }, (_, index) =>
    /\S/.test(code.slice(...lines.rangeOf(index + 1))),
  );
}
