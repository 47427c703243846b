import { valueOf } from "../../models/values/evaluate.js";
import { Frame } from "../../models/values/frame.js";
import { is, keyOf, stringOf } from "../../source/syntax/nodes.js";
import type { Remedy, Repair, Site } from "./repair.js";

/** `innerHTML` set to plain text becomes `textContent`. */
export const innerHtml: Repair = {
  mentions: /innerHTML/,
  sitesIn: (source) =>
    source.tree.all("AssignmentExpression").flatMap(({ left, right, operator, range }): Site[] => {
      if (!is(left, "MemberExpression") || left.computed || keyOf(left) !== "innerHTML") return [];
      const remedy = (): Remedy | undefined => {
        const edit = {
          range: left.property.range,
          text: "textContent",
          description: "Set `textContent`, which shows markup as text.",
        };
        // One of the project's own objects has no `textContent`, and a <template> keeps its markup elsewhere.
        const owner = valueOf(left.object, Frame.of(source)).kind;
        if (owner === "object" || /<[a-z/]/i.test(source.textOf(right))) return undefined;
        const isElement = owner !== "instance" && !/templ|tpl/i.test(source.textOf(left.object));
        const isPlain = operator === "=" && !/[<&\r\0]/.test(stringOf(right) ?? "<");
        return isElement && isPlain ? { fix: edit } : { suggestions: [edit] };
      };
      return [{ target: left.property.range, bounds: range, remedy }];
    }),
};
