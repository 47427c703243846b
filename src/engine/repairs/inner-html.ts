import { valueOf } from "../../models/values/evaluate.js";
import { Frame } from "../../models/values/frame.js";
import type { Source } from "../../source/project/source.js";
import { tsconfigsFor } from "../../source/project/tsconfig.js";
import { mayBeTypeChecked } from "../../source/project/type-checking.js";
import { is, keyOf, nameOf, type Node, stringOf } from "../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf } from "../../source/syntax/scope.js";
import { offer, type Remedy, type Repair, type Site } from "./repair.js";

/** `innerHTML` set to plain text becomes `textContent`. */
export const innerHtml: Repair = {
  mentions: /innerHTML/,
  sitesIn: (source) =>
    source.tree.all("AssignmentExpression").flatMap(({ left, right, operator, range }): Site[] => {
      if (!is(left, "MemberExpression") || left.computed || keyOf(left) !== "innerHTML") return [];
      const remedy = (): Remedy | undefined => {
        const edit = {
          range: left.property.range,
          text: "textContent",
          description: "Set `textContent`, which shows markup as text.",
        };
        // One of the project's own objects has no `textContent`.
        const owner = valueOf(left.object, Frame.of(source)).kind;
        if (owner === "object" || /<[a-z/]/i.test(source.textOf(right))) return undefined;
        const isPlain = operator === "=" && !/[<&\r\0]/.test(stringOf(right) ?? "<");
        return offer(edit, isPlain && isElement(left.object, source));
      };
      return [{ target: left.property.range, bounds: range, remedy }];
    }),
};

const FINDS_ELEMENT = /^(?:body|getElementById|querySelector|createElement)$/;
const ELEMENT_TYPE = /^(?:HTML\w*)?Element$/;

/** Whether an expression is surely an element of the page. A `<template>` is left out, as it keeps its markup elsewhere. */
function isElement(node: Node, source: Source, depth = 0): boolean {
  if (/templ|tpl/i.test(source.textOf(node)) || depth > 20) return false;
  const through = (inner: Node): boolean => isElement(inner, source, depth + 1);
  if (is(node, "TSAsExpression", "TSTypeAssertion")) return isElementType(node.typeAnnotation);
  if (is(node, "TSNonNullExpression")) return through(node.expression);
  if (is(node, "CallExpression"))
    return (node.typeArguments?.params ?? []).every(isElementType) && through(node.callee);
  if (is(node, "MemberExpression")) {
    const { object } = node;
    return (
      is(object, "Identifier") &&
      object.name === "document" &&
      !bindingOf(object) &&
      FINDS_ELEMENT.test(keyOf(node) ?? "")
    );
  }
  if (!is(node, "Identifier")) return false;
  const binding = bindingOf(node);
  if (!binding) return isNamedElement(node.name, source);
  const type = binding.id.typeAnnotation?.typeAnnotation;
  if (type) return isElementType(type);
  const { node: declarator, id } = binding;
  const init = is(declarator, "VariableDeclarator") && declarator.id === id ? declarator.init : null;
  return init !== null && assignmentsTo(binding).length === 0 && through(init);
}

function isElementType(type: Node): boolean {
  if (is(type, "TSUnionType"))
    return type.types.every((each) => is(each, "TSNullKeyword", "TSUndefinedKeyword") || isElementType(each));
  const name = is(type, "TSTypeReference") && is(type.typeName, "Identifier") ? type.typeName : undefined;
  return (
    name !== undefined && ELEMENT_TYPE.test(name.name) && !name.name.includes("Template") && !bindingOf(name, "type")
  );
}

/** A global that nothing declares is the element with that `id`. Where a compiler passes the code, something declares it. */
function isNamedElement(name: string, source: Source): boolean {
  const isCompiled = mayBeTypeChecked(source) && tsconfigsFor(source.project, source.name).length > 0;
  return (
    !isCompiled &&
    !source.tree.all("VariableDeclarator").some(({ id, parent }) => parent.declare && nameOf(id) === name)
  );
}
