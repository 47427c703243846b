import type { Source } from "../source/project/source.js";
import { isScript } from "../source/project/names.js";
import { chosenStemOf } from "../source/project/dictated-names.js";
import { exportsIn } from "./values/modules.js";

/** Whether a script has markup and exports no component, as one of toasts or of a table's columns does. */
export function onlyHelpsComponents(source: Source): boolean {
  if (!isScript(source.name) || !source.parses || source.tree.all("JSXElement", "JSXFragment").length === 0)
    return false;
  const values = [...source.derive(exportsIn).named].filter(([, { typeOnly }]) => !typeOnly);
  return values.length > 0 && !values.some(([name]) => name === "default" || /^[A-Z].*[a-z]/.test(name));
}

/** `Scene.ts`, which declares `class Scene`. */
export function isNamedForItsClass(source: Source): boolean {
  const stem = chosenStemOf(source);
  return (
    isScript(source.name) &&
    source.parses &&
    source.tree.all("ClassDeclaration").some(({ id }) => id !== null && id.name === stem)
  );
}
