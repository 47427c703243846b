import { is, pathOf } from "../../source/syntax/nodes.js";
import type { Expression } from "./value.js";

export function isNamed(written: string, { node }: Expression): boolean {
  const name = pathOf(is(node, "CallExpression") ? node.callee : node)?.join(".") ?? "";
  return name === written || name.endsWith(`.${written}`) || name.startsWith(`${written}.`);
}
