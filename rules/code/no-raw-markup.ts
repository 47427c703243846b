import { createRule } from "../../src/engine/create-rule.js";
import { argumentsOf, evaluate, textOf } from "../../src/models/values/evaluate.js";
import { Frame } from "../../src/models/values/frame.js";
import { rawDataIn } from "../../src/models/values/markup.js";
import { type Expression, lastCallOf } from "../../src/models/values/value.js";
import { is, keyOf } from "../../src/source/syntax/nodes.js";

export default createRule({
  name: "no-raw-markup",
  description: "data that is set as `innerHTML` or `outerHTML` without being escaped",
  mentions: /(?:inner|outer)HTML\s*\+?=(?!=)/,
  repairable: true,
  check({ source, report }) {
    const frame = Frame.of(source);
    for (const node of source.tree.all("AssignmentExpression")) {
      if (!/^(?:inner|outer)HTML$/.test(keyOf(node.left) ?? "") || !is(node.left, "MemberExpression")) continue;
      if (!isInert({ node: node.left.object, frame }) && rawDataIn({ node: node.right, frame }))
        report(node, "Markup built from data can carry a script. Set `textContent`, or sanitize it first.");
    }
  },
});

/** Elements whose content is never run as markup, which is why they are used to decode entities or hold code. */
function isInert(element: Expression): boolean {
  const made = lastCallOf(evaluate(element));
  return made !== undefined && /^(?:textarea|style|script|title)$/.test(textOf(argumentsOf(made)[0]) ?? "");
}
