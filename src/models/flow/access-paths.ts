import { is, keyOf, type Node } from "../../source/syntax/nodes.js";
import type { Expression } from "../values/value.js";

/** The part of a value that is asked about: `["user", "name"]` in `body.user.name`. With no steps, it is all of it. */
export type AccessPath = readonly string[];

/** A part of an expression's value. */
export interface Portion extends Expression {
  path: AccessPath;
  /** Why it may not get where it was asked about after all. */
  doubt?: string | undefined;
}

/** The step to any member or item. */
export const ANY = "[]";
/** The step into a call that cannot be read, which may use any part of what it is given. */
export const INTO_CALL = "()";
/** The step to the names of an object's members, as `Object.keys` gives them. */
export const KEY = "<key>";
/** The last step where a value is used as a text. A list then gives its items, and an object nothing. */
export const AS_TEXT = "<text>";

/** The steps from what a declaration or a parameter is given to one of its names, and the defaults on the way. */
export function stepsToName(id: Node): { root: Node; path: string[]; defaults: Node[] } {
  const { parent } = id;
  const below = (owner: Node, ...steps: string[]): ReturnType<typeof stepsToName> => {
    const above = stepsToName(owner);
    return { ...above, path: [...above.path, ...steps] };
  };
  if (is(parent, "Property")) return below(parent.parent, keyOf(parent) ?? ANY);
  if (is(parent, "ArrayPattern"))
    return below(parent, is(id, "RestElement") ? ANY : String(parent.elements.indexOf(id as never)));
  if (is(parent, "RestElement", "TSParameterProperty")) return below(parent);
  if (!is(parent, "AssignmentPattern")) return { root: id, path: [], defaults: [] };
  const above = below(parent);
  return { ...above, defaults: [...above.defaults, parent.right] };
}

/** What is left to ask of a value that is stored under a key. Nothing if another key is asked about. */
export function pathBelow(key: string | undefined, path: AccessPath): AccessPath | undefined {
  const [first, ...rest] = path;
  if (first === undefined || first.endsWith(INTO_CALL)) return path.slice(0, 1).map(() => INTO_CALL);
  if (first === KEY) return undefined;
  if (first === AS_TEXT) return key === undefined ? path : undefined;
  return first === key || first === ANY || key === undefined ? rest : undefined;
}
