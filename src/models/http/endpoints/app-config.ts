import { importsIn } from "../../../source/project/import-graph.js";
import { type Source, sourceAt } from "../../../source/project/source.js";
import { enclosing, is, keyOf, type Node, type Of } from "../../../source/syntax/nodes.js";
import { textOf } from "../../values/evaluate.js";
import { Frame } from "../../values/frame.js";
import { originsOf } from "../../values/origins.js";
import { type Argument, UNKNOWN } from "../../values/value.js";
import { flatten, type PathArgument, pathArgument } from "../routing/router.js";

/** A setting such as `basePath` in an application's config. */
export function basePathIn(name: string | undefined, key: string, frame: Frame): PathArgument | undefined {
  const { project } = frame.source;
  const config = name !== undefined && sourceAt(project, name)?.text.includes(key) ? frame.module(name) : undefined;
  const { node, isSure } = (config && findSetting(config.source, key)) ?? {};
  if (!config || !node) return undefined;
  return { ...pathArgument(isSure ? { node, frame: config } : UNKNOWN, { node, frame: config }), isBorrowed: true };
}

/** The texts that a setting may list, in a config or in a base that it imports. None if it is not set, and nothing if it is computed. */
export function textsSetIn(config: Source, key: string): string[] | undefined {
  const { project, name, text } = config;
  const bases = text.includes(key)
    ? []
    : importsIn(project, name, text).flatMap((each) => sourceAt(project, each) ?? []);
  const home = [config, ...bases].find((each) => each.text.includes(key) && each.parses);
  const setting = home && findSetting(home, key);
  if (!setting) return [];
  const { node, isSure } = setting;
  // In `["ts", isDev && "dev.ts"].filter(Boolean)`, any of them may be kept.
  const callee = is(node, "CallExpression") ? node.callee : undefined;
  const list = is(callee, "MemberExpression") && keyOf(callee) === "filter" ? callee.object : node;
  const texts = flatten([{ node: list, frame: Frame.of(home) }])
    .flatMap((each): Argument[] => ("kind" in each ? [each] : originsOf(each)))
    .map(textOf);
  return isSure && texts.every((each) => each !== undefined) ? texts : undefined;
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
