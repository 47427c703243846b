import { createRule } from "../../src/engine/create-rule.js";
import { valueOf } from "../../src/models/values/evaluate.js";
import { Frame } from "../../src/models/values/frame.js";
import { namesOf } from "../../src/models/values/value.js";
import { is, nameOf } from "../../src/source/syntax/nodes.js";

const EFFECT = /^use(?:Layout|Insertion)?Effect$/;

export default createRule({
  name: "require-effect-deps",
  description: "React effects with no dependency array",
  mentions: /use\w*Effect/,
  check({ source, report }) {
    const frame = Frame.of(source);
    for (const { callee, arguments: args } of source.tree.all("CallExpression")) {
      if (args.length !== 1 || is(args[0], "SpreadElement") || !/effect/i.test(nameOf(callee) ?? "")) continue;
      const hook = valueOf(callee, frame);
      if (hook.kind === "external" && EFFECT.test(namesOf(hook).at(-1) ?? "")) {
        report(callee, "This effect runs after every render. Pass its dependencies as a second argument.");
      }
    }
  },
});
