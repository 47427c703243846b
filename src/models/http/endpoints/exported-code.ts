import { textOf as exportName } from "../../../source/syntax/exports.js";
import { is, isFunction, type Node } from "../../../source/syntax/nodes.js";
import { argumentsOf, evaluate } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { exportedNames, exportsIn, exportValue, moduleValue } from "../../values/modules.js";
import { type Argument, type Expression, lastCallOf, trailOf } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";
import { type Hook, flatten } from "../routing/router.js";

const MAX_REEXPORTS = 4;

/** What a file exports under a name. It is the code as written where that is found, so that its wrappers keep their names. */
export function exportedCode(frame: Frame, name: string): Argument {
  return writtenFor(frame, name, 0) ?? exportValue(frame, name);
}

function writtenFor(frame: Frame, name: string, depth: number): Expression | undefined {
  const { named, whole, stars } = frame.source.derive(exportsIn);
  const entry = named.get(name) ?? (whole && depth === 0 ? { node: whole } : undefined);
  if (entry && "node" in entry) return definitionOf({ node: entry.node, frame }) ?? { node: entry.node, frame };
  const original = entry ? entry.name : name;
  if (original === undefined || depth >= MAX_REEXPORTS) return undefined;
  const home = (entry ? [entry.from] : stars.map(({ source }) => source.value))
    .map((specifier) => moduleValue(specifier, frame))
    .find((module) => module.kind === "module" && exportedNames(module.frame).includes(original));
  return home?.kind === "module" ? writtenFor(home.frame, original, depth + 1) : undefined;
}

/** The values that a file exports, each with a short place to report it at. */
export function placesOfExports(frame: Frame): { name: string; place: Expression }[] {
  const { tree } = frame.source;
  const { named, whole, stars } = frame.source.derive(exportsIn);
  return [...exportedNames(frame), ...(whole ? ["default"] : [])].flatMap((name) => {
    const entry = named.get(name) ?? (whole && { node: whole, typeOnly: false });
    const specifier = tree.all("ExportSpecifier").find(({ exported }) => exportName(exported) === name);
    const node = entry && "node" in entry ? headOf(entry.node) : (specifier ?? stars[0] ?? tree.program);
    return entry?.typeOnly ? [] : { name, place: { node, frame } };
  });
}

/** What a file exports under the first of these names that it has. */
export function firstExportOf(frame: Frame, ...names: string[]): Argument | undefined {
  const name = placesOfExports(frame).find((each) => names.includes(each.name))?.name;
  return name === undefined ? undefined : exportedCode(frame, name);
}

/** A function's name, so that a finding does not underline its whole body. */
export function headOf(node: Node): Node {
  return isFunction(node) && is(node.id, "Identifier") ? node.id : node;
}

/** The middleware of a list or of a `sequence(first, second)`, in order. */
export function hooksInTurn(given: Argument | undefined): Hook[] {
  return flatten(given ? [given] : []).flatMap((each) => {
    const value = evaluate(each);
    const call = value.kind === "external" && trailOf(value) === "sequence()" ? lastCallOf(value) : undefined;
    return call ? argumentsOf(call).flatMap(hooksInTurn) : { given: each };
  });
}
