import { is, type Node } from "../../../source/syntax/nodes.js";
import { argumentsOf, evaluate, valueOf } from "../../values/evaluate.js";
import { Frame } from "../../values/frame.js";
import { type Argument, type Expression, lastCallOf, namesOf, type Value } from "../../values/value.js";
import { flatten } from "../routing/router.js";

export interface Decorator extends Expression {
  /** As exported, for a package's decorator. */
  name: string;
  origin: string | undefined;
  args: Argument[];
}

/** A node's decorators. One of the project's own is followed by those of packages that it is composed of. */
export function decoratorsOf(node: Node, frame: Frame): Decorator[] {
  const decorators = "decorators" in node ? (node.decorators as Node[] | undefined) : undefined;
  return (decorators ?? []).flatMap((decorator) => {
    if (!is(decorator, "Decorator")) return [];
    const { expression } = decorator;
    const call = is(expression, "CallExpression") ? expression : undefined;
    const callee = call?.callee ?? expression;
    const value = valueOf(callee, frame);
    const args = call ? argumentsOf({ node: call, frame }) : [];
    if (value.kind === "external" && !lastCallOf(value))
      return { node: decorator, frame, name: namesOf(value).at(-1) ?? "", origin: value.origin, args };
    const own = { node: decorator, frame, name: frame.source.textOf(callee), origin: undefined, args };
    return [own, ...composedIn(valueOf(expression, frame))];
  });
}

function composedIn(value: Value, depth = 0): Decorator[] {
  const call = lastCallOf(value);
  if (value.kind !== "external" || !call || depth > 4) return [];
  const [name = "", args] = [namesOf(value).at(-1), argumentsOf(call)];
  if (name === "applyDecorators") return flatten(args).flatMap((each) => composedIn(evaluate(each), depth + 1));
  return [{ ...call, name, origin: value.origin, args }];
}

/** From the bottom up. Those that one is composed of keep their order. */
export function inOrderApplied(decorators: readonly Decorator[]): Decorator[] {
  const groups: Decorator[][] = [];
  for (const each of decorators) {
    if (is(each.node, "Decorator")) groups.unshift([]);
    groups[0]?.push(each);
  }
  return groups.flat();
}

export function nestDecorator(decorators: readonly Decorator[], names: RegExp): Decorator | undefined {
  return decorators.find(({ name, origin }) => origin === "@nestjs/common" && names.test(name));
}
