import { endsPath } from "../../source/syntax/conditions.js";
import {
  callOf,
  enclosing,
  FUNCTIONS,
  is,
  isFunction,
  keyOf,
  type Node,
  type Of,
  unwrap,
  wrapped,
} from "../../source/syntax/nodes.js";
import { type Binding, bindingOf, returnsOf } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { contains } from "../../source/text/lines.js";
import { libraryOf } from "../values/database.js";
import { enter, evaluate, frameOfCall, textOf } from "../values/evaluate.js";
import { holdsAt, truthOf } from "../values/facts.js";
import { sourcesOf } from "../values/origins.js";
import { type Expression, isGlobal, namesOf, UNKNOWN } from "../values/value.js";
import { definitionOf } from "../values/variables.js";
import { expressionFilter } from "./expression-filters.js";
import { throughUses } from "./history.js";
import { hasColumn } from "./names.js";
import { EVERY_ROW, type Predicate, unread } from "./predicate.js";
import type { Syntax } from "./syntax.js";
import type { Table } from "./table.js";
import { limitOn } from "./text-filters.js";

/** Where in a filter an expression stands. */
export interface Place {
  /** The properties that still lie between it and the filter, such as `where`. */
  path?: readonly string[];
  /** The column whose value it is. */
  column?: string | undefined;
  /** Its items or properties are the sides of an OR. */
  isChoice?: boolean;
  isIndirect?: boolean | undefined;
}

export const UNREADABLE = "its filter cannot be read";
const MAX_STEPS = 2000;

/** Reads filters that are data, through variables, choices, spreads and the project's helpers. */
export class FilterReader {
  readonly #known = new Map<Node, { frame: Expression["frame"]; place: string; predicate: Predicate }[]>();
  #steps = 0;

  constructor(
    readonly syntax: Syntax,
    readonly table: Table | undefined,
  ) {}

  read(expression: Expression | undefined, place: Place = {}): Predicate {
    if (!expression) return EVERY_ROW;
    const node = unwrap(expression.node);
    const frame = expression.frame.around(isFunction(node) ? node.parent : node);
    const [entries, key] = [this.#known.get(node) ?? [], JSON.stringify(place)];
    const known = entries.find((each) => each.frame === frame && each.place === key);
    if (known) return known.predicate;
    // What depends on itself stays unread.
    const entry = { frame, place: key, predicate: unread(expression, UNREADABLE) };
    this.#known.set(node, [...entries, entry]);
    if (this.#steps++ < MAX_STEPS) entry.predicate = this.#follow({ node, frame }, place);
    return entry.predicate;
  }

  #follow(expression: Expression, place: Place): Predicate {
    const { node, frame } = expression;
    const read = (inner: Node): Predicate => this.read({ node: inner, frame }, place);
    if (is(node, "ObjectExpression")) return this.#object({ node, frame }, place);
    // `OR: []` is there to be added to.
    if (is(node, "ArrayExpression") && node.elements.length === 0 && is(wrapped(node).parent, "Property"))
      return EVERY_ROW;
    if (is(node, "ArrayExpression") && (place.column === undefined || place.isChoice))
      return this.list(
        node.elements.flatMap((each) => (each ? { node: each, frame } : [])),
        place,
      );
    if (is(node, "LogicalExpression") && node.operator === "&&" && place.column === undefined)
      return { any: [EVERY_ROW, read(node.right)] };
    const binding = is(node, "Identifier") ? bindingOf(node) : undefined;
    if (binding?.kind === "variable" || binding?.kind === "parameter")
      return this.#variable(expression, binding, place);
    // In `count({ where: options.where })`, all that was done to `options` counts.
    const key = is(node, "MemberExpression") && place.column === undefined && !place.isChoice ? keyOf(node) : undefined;
    if (key !== undefined && is(node, "MemberExpression") && evaluate({ node: node.object, frame }).kind === "object")
      return this.read({ node: node.object, frame }, { ...place, path: [key, ...(place.path ?? [])] });
    const sources = sourcesOf(expression);
    if (sources.length === 0) return this.#origin(expression, place);
    const isOpen =
      place.column === undefined && is(node, "CallExpression") && mayGiveNothing(frameOfCall({ node, frame })?.owner);
    return { any: [...sources.map((each) => this.read(each, place)), ...(isOpen ? [EVERY_ROW] : [])] };
  }

  list(items: readonly Expression[], place: Place): Predicate {
    const isChoice = this.#isChoice(place);
    const parts = items.map(({ node, frame }) =>
      is(node, "SpreadElement")
        ? this.read({ node: node.argument, frame }, place)
        : this.read({ node, frame }, { ...place, isChoice: false }),
    );
    return isChoice ? { any: parts } : { all: parts };
  }

  #isChoice({ isChoice, path }: Place): boolean {
    return isChoice === true || (this.syntax.listIsChoice === true && !path?.length);
  }

  #object({ node, frame }: Expression<Of<"ObjectExpression">>, place: Place): Predicate {
    const parts: Predicate[] = [];
    for (const property of node.properties) {
      if (is(property, "SpreadElement")) {
        parts.push(this.read({ node: property.argument, frame }, place));
        continue;
      }
      const [key, value] = [keyIn({ node: property, frame }), { node: property.value, frame }];
      if (key !== undefined && key === place.path?.[0]) parts.length = 0;
      else if (key !== undefined && isUndefined(value)) parts.push({ removed: key, from: { all: parts.splice(0) } });
      parts.push(this.#member([key], value, place));
    }
    return place.isChoice && parts.length > 0 ? { any: parts } : { all: parts };
  }

  /** What a value says that stands below a place, at these keys. */
  #member(keys: readonly (string | undefined)[], value: Expression, place: Place): Predicate {
    const [key, ...rest] = keys;
    if (keys.length === 0) return this.read(value, place);
    if (key === undefined) return unread(value, UNREADABLE);
    return { all: this.#inside(place, key).map((inner) => this.#member(rest, value, inner)) };
  }

  /** The places that a key leads to. One that limits nothing, as `not` does, leads to none. */
  #inside({ path = [], column, isIndirect }: Place, key: string): Place[] {
    const { syntax, table } = this;
    if (path.length > 0) return key === path[0] ? [{ path: path.slice(1), isIndirect }] : [];
    if (syntax.has("and", key) || syntax.has("or", key))
      return [{ column, isIndirect, isChoice: syntax.has("or", key) }];
    if (syntax.has("others", key) && (column !== undefined || !hasColumn(table, key))) return [];
    if (column === undefined) return [{ column: key, isIndirect }];
    if (syntax.has("equals", key) || syntax.has("related", key)) return [{ column, isIndirect }];
    // A compound key: `fleetId_slug: { fleetId, slug }`.
    if (isIndirect || column.split("_").includes(key)) return [{ column: key, isIndirect }];
    const foreignKey = table?.foreignKeys?.get(column);
    if (foreignKey === undefined && hasColumn(table, column)) return [];
    if (foreignKey !== undefined && key === (table?.references?.get(column) ?? "id")) return [{ column: foreignKey }];
    if (foreignKey !== undefined) return [foreignKey, key].map((each) => ({ column: each, isIndirect: true }));
    if (table?.related?.(column)) return [{ column: key, isIndirect: true }];
    return [{ column: key === "id" && !table?.columns.length ? `${column}Id` : key }];
  }

  #variable(use: Expression, binding: Binding, place: Place): Predicate {
    const frame = use.frame.around(binding.scope);
    const { node, id } = binding;
    const isPlain =
      is(node, "VariableDeclarator") && node.id === id && !is(node.parent.parent, "ForOfStatement", "ForInStatement");
    const first = isPlain ? node.init && { node: node.init, frame } : definitionOf(use);
    // A value that has been tested is not `undefined`, whatever it might have been.
    const isTested = (): boolean =>
      holdsAt(
        use,
        (fact) =>
          is(fact.subject.node, "Identifier") && bindingOf(fact.subject.node) === binding && truthOf(fact) === true,
      );
    if (place.column !== undefined && evaluate(use).kind !== "object" && isTested()) return this.#origin(use, place);
    const isUnset = isPlain && place.column === undefined;
    return throughUses(binding, {
      start: first ? this.read(first, place) : isUnset ? EVERY_ROW : this.#origin(use, place),
      to: use.node,
      apply: (state, earlier) => this.#changed(state, { node: earlier, frame: use.frame }, use.node, place),
      join: (any) => ({ any }),
    });
  }

  /** A filter after one use of its variable: `where.id = id`, `where.AND.push(…)`, `delete where.id`, `restrict(where)`. */
  #changed(state: Predicate, { node, frame }: Expression, end: Node, place: Place): Predicate {
    const keys: (string | undefined)[] = [];
    let target = wrapped(node);
    for (; is(target.parent, "MemberExpression") && target.parent.object === target; target = wrapped(target.parent))
      keys.push(keyIn({ node: target.parent, frame }));
    const { parent } = target;
    if (!parent || contains(parent.range, end.range)) return state;
    const [path, last] = [place.path ?? [], keys.at(-1)];
    if (is(parent, "AssignmentExpression") && parent.left === target) {
      const added = this.#member(keys, { node: parent.right, frame }, place);
      if (!keys.every((key, at) => key !== undefined && key === path[at])) return { all: [state, added] };
      return parent.operator === "="
        ? added
        : parent.operator === "+="
          ? { all: [state, added] }
          : { any: [state, added] };
    }
    if (is(parent, "UnaryExpression") && parent.operator === "delete" && last) return { removed: last, from: state };
    if (!is(parent, "CallExpression") || place.column !== undefined) return state;
    const args = parent.arguments.map((each) => ({ node: each, frame }));
    if (callOf(target)) {
      if (last !== "push" && last !== "unshift") return state;
      const places = keys
        .slice(0, -1)
        .reduce((all, key) => all.flatMap((each) => this.#inside(each, key ?? "")), [place]);
      const parts = [
        state,
        ...places.flatMap((inner) =>
          inner.isChoice && keys[1] ? unread({ node: parent, frame }, UNREADABLE) : this.list(args, inner),
        ),
      ];
      return keys.length === 1 && this.#isChoice(place) ? { any: parts } : { all: parts };
    }
    const callee = evaluate({ node: parent.callee, frame });
    if (isGlobal(callee, "Object.assign") && parent.arguments[0] === target)
      return { all: [state, ...args.slice(1).map((each) => this.#member(keys, each, place))] };
    // A call whose result is unused is made for what it does, perhaps to its argument.
    const mayChange = callee.kind !== "external" && is(wrapped(parent).parent, "ExpressionStatement");
    return mayChange && keys.length <= path.length
      ? { all: [state, unread({ node: parent, frame }, "its filter is handed to code that may add to it")] }
      : state;
  }

  /** An expression that cannot be followed any further back. */
  #origin(expression: Expression, place: Place): Predicate {
    const { node, frame } = expression;
    const value = evaluate(expression);
    if (isUndefined(expression)) return EVERY_ROW;
    const isWritten = (value.kind === "object" && !value.isOneOfSeveral) || value.kind === "array";
    if (isWritten && value.node !== node && !is(node, "CallExpression")) return this.read(value, place);
    const made =
      expressionFilter(expression, place, this) ??
      (is(node, "CallExpression") && place.column === undefined ? this.#builtIn({ node, frame }, place) : undefined);
    if (made) return made;
    if (place.column !== undefined) return this.#limit(place.column, expression, place);
    return value.kind === "constant" ? EVERY_ROW : unread(expression, UNREADABLE);
  }

  #limit(name: string, value: Expression, { isIndirect }: Place): Predicate {
    const { table } = this;
    const foreignKey = table?.foreignKeys?.get(name);
    if (foreignKey !== undefined && foreignKey !== name) return { column: foreignKey, isIndirect: true };
    const parts = name.split("_");
    const isCompound = !hasColumn(table, name) && parts.every((part) => hasColumn(table, part));
    return isCompound ? { all: parts.map((column) => ({ column })) } : { ...limitOn(name, value), isIndirect };
  }

  /** `Object.assign({}, a, b)`, `filters.filter(Boolean)` and `ids.map((id) => ({ id }))`. */
  #builtIn(call: Expression<Of<"CallExpression">>, place: Place): Predicate | undefined {
    const { node, frame } = call;
    const callee = unwrap(node.callee);
    const args = node.arguments.map((each) => ({ node: each, frame }));
    if (!is(callee, "MemberExpression") || frameOfCall(call)) return undefined;
    if (isGlobal(evaluate({ node: callee, frame }), "Object.assign"))
      return { all: args.map((each) => this.read(each, place)) };
    if (keyOf(callee) === "filter") return this.read({ node: callee.object, frame }, place);
    const fn = keyOf(callee) === "map" ? evaluate(args[0]) : UNKNOWN;
    const inner = fn.kind === "function" ? enter(fn, [], call) : undefined;
    if (fn.kind !== "function" || !inner) return undefined;
    return {
      any: returnsOf(fn.node).map((each) => this.read({ node: each, frame: inner }, { ...place, isChoice: false })),
    };
  }
}

/** Whether a helper has a bare `return`, or ends in an `if` that may not return. */
function mayGiveNothing(fn: Node | undefined): boolean {
  if (!isFunction(fn) || !is(fn.body, "BlockStatement")) return false;
  const isBare = (node: Of<"ReturnStatement">): boolean => !node.argument && enclosing(node, ...FUNCTIONS) === fn;
  return (
    (is(fn.body.body.at(-1), "IfStatement") && !endsPath(fn.body)) ||
    Tree.of(fn).within(fn, "ReturnStatement").some(isBare)
  );
}

function isUndefined(expression: Expression): boolean {
  const node = unwrap(expression.node);
  return is(node, "Identifier") ? node.name === "undefined" : is(node, "UnaryExpression") && node.operator === "void";
}

/** The key of a property or member. That of `[Op.or]` is `or`. */
function keyIn({ node, frame }: Expression<Of<"Property" | "MemberExpression">>): string | undefined {
  const written = keyOf(node);
  if (written !== undefined) return written;
  const value = evaluate({ node: is(node, "Property") ? node.key : node.property, frame });
  const [owner, name] = value.kind === "external" && libraryOf(value) ? namesOf(value).slice(-2) : [];
  return owner === "Op" ? name : textOf(value);
}
