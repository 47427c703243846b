import { oncePer } from "../../package.js";
import { conditionsOver } from "../../source/syntax/conditions.js";
import {
  type Call,
  enclosing,
  FUNCTIONS,
  type Identifier,
  is,
  isFunction,
  keyOf,
  type Node,
  type Of,
  pathOf,
  unwrap,
} from "../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf, returnsOf } from "../../source/syntax/scope.js";
import { words } from "../../source/text/phrases.js";
import { callbackFrameOf, opensTransaction } from "../values/call-graph.js";
import { constantOf, evaluate, frameOfCall } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import type { Properties } from "../values/members.js";
import { type Expression, expressionOf } from "../values/value.js";
import { mayLose } from "./omissions.js";
import { BARE_DATA, below, type Cell, isIndex, ITEM } from "./table.js";
import { cellsOf } from "./tables.js";

/** Methods that give their receiver's rows again, that give one item of a list, and that give rows as their JSON has them. */
const SAME_ROWS = words("filter sort toSorted reverse toReversed slice concat catch finally exec execute save reload");
const ONE_ITEM = words("find findLast at pop shift");
const SERIALIZING = words("toJSON toObject");
/** Methods whose callback is given each item. */
const ITERATING = words("map forEach filter find");
/** The language's functions that give what they are given. */
const COPYING = words("Promise.resolve Promise.all JSON.parse structuredClone Array.from Object.freeze");

const MAX_STEPS = 400;

interface Search {
  isWanted(cell: Cell): boolean;
  /** The fields of an object that `new` makes. */
  propertiesIn(made: Expression): Properties | undefined;
}

/** Follows a value back to queries, and gives the cells that are still in its JSON. What cannot be followed holds none. */
export function cellsIn(expression: Expression, search: Search): Cell[] {
  return serialized(new Flow(search).of(expression.node, expression.frame));
}

function serialized(cells: readonly Cell[]): Cell[] {
  return cells
    .filter(({ isPlain, table, column }) => isPlain === true || !table.conceals?.(column))
    .map((cell) => ({ ...cell, isPlain: true }));
}

/** The cells below one field or item. */
function at(key: string, cells: readonly Cell[]): Cell[] {
  if (BARE_DATA.has(key)) return cells.map((cell) => ({ ...cell, isPlain: true }));
  const fits = (step: string | undefined): boolean =>
    step === key || (isIndex(step) && isIndex(key) && (step === ITEM || key === ITEM));
  return cells.flatMap((cell) => (fits(cell.path[0]) ? { ...cell, path: cell.path.slice(1) } : []));
}

/** A copy of a row's own fields has none of its methods. */
function spreadOver(earlier: readonly Cell[], cells: readonly Cell[]): Cell[] {
  const kept = earlier.filter(({ path }) => !cells.some((cell) => cell.path[0] === path[0]));
  return [...kept, ...cells.map((cell) => (cell.path.length === 1 ? { ...cell, isPlain: true } : cell))];
}

class Flow {
  #steps = 0;
  readonly #known = oncePer<Frame, Map<Node, Cell[]>>(() => new Map());

  constructor(private readonly search: Search) {}

  of(written: Node | null | undefined, from: Frame): Cell[] {
    const node = written && unwrap(written);
    if (!node) return [];
    const frame = from.around(node);
    const known = this.#known(frame);
    if (!known.has(node) && this.#steps++ < MAX_STEPS) {
      // A value that depends on itself holds nothing by that way.
      known.set(node, []);
      known.set(node, this.#compute(node, frame));
    }
    return known.get(node) ?? [];
  }

  #compute(node: Node, frame: Frame): Cell[] {
    if (is(node, "Identifier")) return this.#variable(node, frame);
    if (is(node, "CallExpression", "NewExpression")) return this.#call({ node, frame });
    if (is(node, "ObjectExpression")) return this.#object(node, frame, []);
    if (is(node, "ConditionalExpression")) return this.#choice([node.consequent, node.alternate], frame);
    if (is(node, "LogicalExpression"))
      return this.#choice(node.operator === "&&" ? [node.right] : [node.left, node.right], frame);
    if (is(node, "ArrayExpression"))
      return node.elements.flatMap((each, index) =>
        is(each, "SpreadElement") ? this.of(each.argument, frame) : below([String(index)], this.of(each, frame)),
      );
    return is(node, "MemberExpression") ? at(keyOf(node) ?? ITEM, this.of(node.object, frame)) : [];
  }

  #choice(sides: readonly Node[], frame: Frame): Cell[] {
    return sides.flatMap((side) => {
      const cells = this.of(side, frame);
      return cells.length > 0 && isChosenByCaller(side, frame) ? [] : cells;
    });
  }

  #object({ properties }: Of<"ObjectExpression">, frame: Frame, start: Cell[]): Cell[] {
    return properties.reduce((cells, property) => {
      if (is(property, "SpreadElement")) return this.#assign(cells, property.argument, frame);
      const key = keyOf(property);
      const others = cells.filter(({ path }) => key !== undefined && path[0] !== key);
      // A column that is written out as a field of its own is no part of a row any more.
      const inner = this.of(property.value, frame).filter(({ path }) => path.length > 0);
      return [...others, ...below([key ?? ""], inner)];
    }, start);
  }

  #assign(cells: Cell[], written: Node, frame: Frame): Cell[] {
    const node = unwrap(written);
    if (is(node, "ObjectExpression")) return this.#object(node, frame, cells);
    const later = cells.length > 0 ? this.search.propertiesIn({ node, frame })?.known : undefined;
    return spreadOver(
      cells.filter(({ path }) => !later?.has(path[0] ?? "")),
      this.of(node, frame),
    );
  }

  #variable(id: Identifier, from: Frame): Cell[] {
    const binding = bindingOf(id);
    if (binding?.kind !== "variable" && binding?.kind !== "parameter") return [];
    const frame = from.around(binding.scope);
    const assigned = assignmentsTo(binding).filter((right) => !right || right.range[1] <= id.range[0]);
    const first = this.#received(binding.id, frame);
    const later = assigned.filter((right) => !is(right, "Literal")).map((right) => this.of(right, frame));
    // A variable that is set again may have been cleaned, so each later value must hold the cell too.
    const cells = [...first, ...later.flat()].filter(({ path }) =>
      later.every((each) => each.some((cell) => cell.path.join() === path.join())),
    );
    return cells.filter(({ path }) => !mayLose(binding, path, frame));
  }

  /** The cells that a part of a declaration's or parameter's pattern receives. */
  #received(pattern: Node, frame: Frame): Cell[] {
    const { parent } = pattern;
    if (is(parent, "AssignmentPattern")) return this.#received(parent, frame);
    if (is(parent, "Property")) return at(keyOf(parent) ?? "", this.#received(parent.parent, frame));
    if (is(parent, "ArrayPattern"))
      return at(String(parent.elements.findIndex((each) => each === pattern)), this.#received(parent, frame));
    if (is(parent, "RestElement") && is(parent.parent, "ObjectPattern")) {
      const taken = parent.parent.properties.filter((each) => each !== parent).map(keyOf);
      const whole = taken.includes(undefined) ? [] : this.#received(parent.parent, frame);
      return whole.filter(({ path }) => !taken.includes(path[0]));
    }
    if (is(parent, "VariableDeclarator")) {
      const loop = parent.parent.parent;
      return is(loop, "ForOfStatement") ? at(ITEM, this.of(loop.right, frame)) : this.of(parent.init, frame);
    }
    const index = isFunction(parent) ? parent.params.findIndex((each) => each === pattern) : -1;
    return index >= 0 && frame.owner === parent ? this.#argument(index, frame) : [];
  }

  #argument(index: number, { caller, args }: Frame): Cell[] {
    const call = is(caller?.node, "CallExpression") ? { node: caller.node, frame: caller.frame } : undefined;
    const method = call && !frameOfCall(call) ? unwrap(call.node.callee) : undefined;
    if (!call || !is(method, "MemberExpression")) {
      const given = expressionOf(args[index]);
      return given ? this.of(given.node, given.frame) : [];
    }
    const name = index === 0 ? (keyOf(method) ?? "") : "";
    if (ITERATING.has(name)) return at(ITEM, this.of(method.object, call.frame));
    return name === "then" ? this.of(method.object, call.frame) : [];
  }

  #results(frame: Frame | undefined): Cell[] {
    return frame && isFunction(frame.owner) ? this.#choice(returnsOf(frame.owner), frame) : [];
  }

  #call(call: Expression<Call>): Cell[] {
    const { node, frame } = call;
    const [first] = node.arguments;
    const name = pathOf(node.callee)?.join(".") ?? "";
    if (COPYING.has(name)) return node.arguments.length === 1 ? this.of(first, frame) : [];
    if (name === "JSON.stringify") return node.arguments.length === 1 ? serialized(this.of(first, frame)) : [];
    if (name === "Object.assign")
      return node.arguments.reduce<Cell[]>((all, each) => this.#assign(all, each, frame), []);
    const callee = frameOfCall(call);
    if (callee) return this.#results(callee);
    const queried = cellsOf(call) ?? [];
    if (queried.length > 0) return queried.filter((cell) => this.search.isWanted(cell));
    if (is(node, "NewExpression")) return this.#instance(call);
    const method = unwrap(node.callee);
    return is(method, "MemberExpression") ? this.#method(keyOf(method) ?? "", method.object, call) : [];
  }

  /** An envelope such as `new Reply(200, user)`. A class with decorators or methods may reshape what it holds. */
  #instance(made: Expression): Cell[] {
    const value = evaluate(made);
    const members = value.kind === "instance" ? value.of.node.body.body : [];
    if (members.some((each) => keyOf(each) === "toJSON" || ("decorators" in each && each.decorators.length > 0)))
      return [];
    return [...(this.search.propertiesIn(made)?.known ?? [])].flatMap(([key, { node, frame }]) =>
      below(
        [key],
        this.of(node, frame).filter(({ path }) => path.length > 0),
      ),
    );
  }

  #method(name: string, receiver: Node, call: Expression<Call>): Cell[] {
    const { node, frame } = call;
    const [first] = node.arguments;
    const fromCallback = (): Cell[] => this.#results(first && callbackFrameOf(call, first));
    if (name === "map") return below([ITEM], fromCallback());
    if (name === "then") return fromCallback();
    if (first && opensTransaction(call)) return is(first, "ArrayExpression") ? this.of(first, frame) : fromCallback();
    if (SERIALIZING.has(name)) return first ? [] : serialized(this.of(receiver, frame));
    if (ONE_ITEM.has(name)) return at(ITEM, this.of(receiver, frame));
    if (!SAME_ROWS.has(name)) return [];
    // A document saves itself, and a repository hands back the one that it is given.
    return [...this.of(receiver, frame), ...(name === "save" ? this.of(first, frame) : [])];
  }
}

/** Whether one side of a choice depends on a flag or options that the caller has set, as in `withHash ? row : rest`. */
function isChosenByCaller(side: Node, frame: Frame): boolean {
  const owner = enclosing(side, ...FUNCTIONS);
  if (!owner || frame.owner !== owner || !frame.caller) return false;
  const isSet = (id: Identifier): boolean => {
    const binding = bindingOf(id);
    if (binding?.kind !== "parameter" || binding.node !== owner) return false;
    const index = owner.params.findIndex(({ range }) => range[1] >= binding.id.range[1]);
    const given = frame.args[index];
    return !given || constantOf(given) !== undefined || evaluate(given).kind === "object";
  };
  return conditionsOver(side).some(({ test }) => frame.source.tree.within(test, "Identifier").some(isSet));
}
