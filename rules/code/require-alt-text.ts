import { createRule } from "../../src/engine/create-rule.js";
import { attributeOf, hasSpread } from "../../src/source/syntax/jsx.js";
import { is, type Of } from "../../src/source/syntax/nodes.js";
import { lookUp } from "../../src/source/syntax/scope.js";

const TEXT_ALTERNATIVES = ["alt", "aria-label", "aria-labelledby", "aria-hidden"];

export default createRule({
  name: "require-alt-text",
  description: "JSX images with no `alt`",
  mentions: /<img\b|next\/(?:legacy\/)?image/,
  check({ source, report }) {
    for (const element of source.tree.all("JSXOpeningElement").filter(isImage)) {
      if (hasSpread(element) || TEXT_ALTERNATIVES.some((name) => isSet(attributeOf(element, name)))) continue;
      report(element, 'This image has no `alt`. Describe it, or write `alt=""` if it is decoration.');
    }
  },
});

/** React leaves out `alt={undefined}`, and a bare `alt`, which is `true`. A bare `aria-hidden` means what it says. */
function isSet(attribute: Of<"JSXAttribute"> | undefined): boolean {
  const value = attribute?.value;
  if (!value) return attribute?.name.name === "aria-hidden";
  const given = is(value, "JSXExpressionContainer") ? value.expression : value;
  return !(is(given, "Identifier") && given.name === "undefined") && !(is(given, "Literal") && given.raw === "null");
}

function isImage({ name }: Of<"JSXOpeningElement">): boolean {
  if (!is(name, "JSXIdentifier")) return false;
  const origin = lookUp(name.name, name)?.node.parent;
  return (
    name.name === "img" || (is(origin, "ImportDeclaration") && /^next\/(?:legacy\/)?image$/.test(origin.source.value))
  );
}
