import { is } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import type { Repair, Site } from "./repair.js";

/** `eval(text)` is most often a way to read data. Whether it is, only its author knows. */
export const evalCall: Repair = {
  mentions: /\beval\b/,
  sitesIn: (source) =>
    source.tree.all("CallExpression").flatMap(({ callee, arguments: args, range }): Site[] => {
      if (!is(callee, "Identifier") || callee.name !== "eval" || bindingOf(callee) || args.length !== 1) return [];
      const suggestion = {
        range: callee.range,
        text: "JSON.parse",
        description: "Use `JSON.parse`, if the text is data.",
      };
      return [{ target: callee.range, bounds: range, remedy: () => ({ suggestions: [suggestion] }) }];
    }),
};
