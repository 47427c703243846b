import type { Frame } from "../../values/frame.js";
import { exportedNames, exportsIn, exportValue, moduleValue } from "../../values/modules.js";
import type { Argument, Expression } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";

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
