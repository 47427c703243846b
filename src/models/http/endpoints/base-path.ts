import { sourceAt } from "../../../source/project/source.js";
import { enclosing, is, keyOf, type Of } from "../../../source/syntax/nodes.js";
import type { Frame } from "../../values/frame.js";
import { UNKNOWN } from "../../values/value.js";
import { type PathArgument, pathArgument } from "../routing/router.js";

/** A setting such as `basePath` in an application's config. It is sought anywhere in the file, since plugins wrap the object. */
export function basePathIn(name: string | undefined, key: string, frame: Frame): PathArgument | undefined {
  const { project } = frame.source;
  const config = name !== undefined && sourceAt(project, name)?.text.includes(key) ? frame.module(name) : undefined;
  // A rewrite or a redirect has a `basePath` of its own.
  const isOfConfig = ({ parent }: Of<"Property">): boolean =>
    is(parent, "ObjectExpression") && !parent.properties.some((each) => keyOf(each) === "source");
  const settings = [
    ...(config?.source.tree.all("Property") ?? [])
      .filter((each) => keyOf(each) === key && isOfConfig(each))
      .map(({ value }) => value),
    ...(config?.source.tree.all("AssignmentExpression") ?? []).filter(({ left }) => keyOf(left) === key),
  ];
  const [node, other] = settings;
  if (!config || !node) return undefined;
  const isSure = !other && !enclosing(node, "IfStatement", "ConditionalExpression", "LogicalExpression");
  return { ...pathArgument(isSure ? { node, frame: config } : UNKNOWN, { node, frame: config }), isBorrowed: true };
}
