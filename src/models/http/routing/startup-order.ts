import { branchesAround } from "../../../source/syntax/conditions.js";
import { enclosing, FUNCTIONS, is, type Node } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { contains } from "../../../source/text/lines.js";
import type { Expression } from "../../values/value.js";
import { outcomeOf } from "../handling/branches.js";
import { isLocal } from "../handling/exchange.js";
import { callsLeadingTo } from "../sites.js";
import type { Router } from "./router.js";

/** One side of a choice that start-up code makes. */
export interface Branch {
  test: Expression;
  holds: boolean;
}

/** Negative if one call runs before another at start-up. The file that makes a router runs before those that import it. */
export function orderOf(one: Expression, other: Expression, { created }: Router): number | undefined {
  const [ours, theirs] = [callsLeadingTo(one), callsLeadingTo(other)];
  for (const { node, frame } of ours) {
    const peer = theirs.find((each) => each.frame.source === frame.source && holderOf(each.node) === holderOf(node));
    // In a chain of calls, every one starts where the first does.
    if (peer && peer.node !== node) return node.range[1] - peer.node.range[1];
  }
  const home = created && callsLeadingTo(created).at(-1);
  const [isOurs, isTheirs] = [ours, theirs].map(
    (calls) => home && holderOf(calls.at(-1)?.node) === holderOf(home.node),
  );
  return isOurs === isTheirs ? undefined : isOurs ? -1 : 1;
}

function holderOf(node: Node | undefined): Node | undefined {
  return node && enclosing(node, ...FUNCTIONS, "Program");
}

/**
 * The open choices that decide whether some expressions run, given that the calls of `way` do, outermost first. Nothing
 * if they never run.
 */
export function branchesTo(expressions: readonly Expression[], way: readonly Expression[]): Branch[] | undefined {
  const shared = way.flatMap(callsLeadingTo);
  const open = new Map<Node, Branch>();
  for (const { node, frame } of expressions.flatMap((each) => callsLeadingTo(each).reverse())) {
    for (const { test, holds, branch } of branchesAround(node).reverse()) {
      const isShared = shared.some(
        (each) => each.frame.source === frame.source && contains(branch.range, each.node.range),
      );
      const outcome = isShared ? holds : outcomeOf({ node: test, frame });
      if (outcome === undefined) open.set(test, { test: { node: test, frame }, holds });
      else if (outcome !== holds) return undefined;
    }
  }
  return [...open.values()];
}

/** A test of the environment can come out either way. One of a local value may be settled by what is not followed. */
export function goesEitherWay({ test: { node } }: Branch): boolean {
  return Tree.of(node)
    .within(node, "Identifier", "ThisExpression")
    .every((each) => is(each, "Identifier") && !isLocal(each));
}
