import { type Source, sourceAt } from "../../../source/project/source.js";
import { enclosing, is, keyOf, type Node, type Of } from "../../../source/syntax/nodes.js";
import { textOf } from "../../values/evaluate.js";
import { Frame } from "../../values/frame.js";
import { UNKNOWN } from "../../values/value.js";
import { flatten, type PathArgument, pathArgument } from "../routing/router.js";

/** A setting such as `basePath` in an application's config. */
export function basePathIn(name: string | undefined, key: string, frame: Frame): PathArgument | undefined {
  const { project } = frame.source;
  const config = name !== undefined && sourceAt(project, name)?.text.includes(key) ? frame.module(name) : undefined;
  const { node, isSure } = (config && findSetting(config.source, key)) ?? {};
  if (!config || !node) return undefined;
  return { ...pathArgument(isSure ? { node, frame: config } : UNKNOWN, { node, frame: config }), isBorrowed: true };
}

/** A setting that lists texts. Nothing where it is not set, or is computed. */
export function textsSetIn(config: Source, key: string): string[] | undefined {
  const { node, isSure } = (config.text.includes(key) && config.parses && findSetting(config, key)) || {};
  const texts = node && isSure ? flatten([{ node, frame: Frame.of(config) }]).map(textOf) : undefined;
  return texts?.every((text) => text !== undefined) ? texts : undefined;
}

/** It is sought anywhere in the file, since plugins wrap the config's object. */
function findSetting({ tree }: Source, key: string): { node: Node; isSure: boolean } | undefined {
  // A rewrite or a redirect has a `basePath` of its own.
  const isOfConfig = ({ parent }: Of<"Property">): boolean =>
    is(parent, "ObjectExpression") && !parent.properties.some((each) => keyOf(each) === "source");
  const [node, other] = [
    ...tree.all("Property").flatMap((each) => (keyOf(each) === key && isOfConfig(each) ? each.value : [])),
    ...tree.all("AssignmentExpression").filter(({ left }) => keyOf(left) === key),
  ];
  return (
    node && { node, isSure: !other && !enclosing(node, "IfStatement", "ConditionalExpression", "LogicalExpression") }
  );
}
