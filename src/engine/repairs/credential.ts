import { isTest, isTypeScript } from "../../source/project/names.js";
import { hasNodeTypes, mayRunOutsideNode } from "../../source/project/runtime.js";
import type { Source } from "../../source/project/source.js";
import { compilerOptionsFor } from "../../source/project/tsconfig.js";
import { enclosing, is, labelOf, type Node, stringOf } from "../../source/syntax/nodes.js";
import { lookUp } from "../../source/syntax/scope.js";
import { toCase } from "../../source/text/casing.js";
import { credentialCertainty, isHash, secretsIn } from "../../source/text/credentials.js";
import { contains, type Range } from "../../source/text/lines.js";
import type { Remedy, Repair } from "./repair.js";

interface Literal {
  node: Node;
  value: string;
  variable: string;
  certain: boolean;
}

/** A literal that is a credential becomes `process.env.ITS_NAME`. */
export const credential: Repair = {
  mentions: /["'`][^\s"'`]{8}/,
  mayApply: (source) => source.derive(holdsSecret),
  sitesIn(source) {
    const literals = source.tree.all("Literal", "TemplateLiteral").flatMap((node): Literal[] => {
      const [value, name] = [stringOf(node), labelOf(node)];
      const certainty =
        value !== undefined && name !== undefined && !isHash(name, value) && credentialCertainty(name, value);
      return certainty ? [{ node, value, variable: toCase(name, "UPPER_CASE"), certain: certainty === "certain" }] : [];
    });
    return literals.map((literal) => ({
      target: literal.node.range,
      bounds: holderOf(literal.node).range,
      remedy: (match) => replace(literal, literals, match, source),
    }));
  },
};

function replace(
  { node, value, variable, certain }: Literal,
  all: readonly Literal[],
  match: Range,
  source: Source,
): Remedy | undefined {
  // A rule about quotes or digits may land on a credential too. One about credentials takes in its start.
  if (!contains(match, [node.range[0] + 1, node.range[0] + 4]) && !(match[0] < node.range[0] - 2)) return undefined;
  if (!/^[A-Z_][A-Z\d_]*$/.test(variable) || !takesAnyString(node) || isShadowed(node)) return undefined;
  const access = compilerOptionsFor(source.project, source.name).noPropertyAccessFromIndexSignature
    ? `["${variable}"]`
    : `.${variable}`;
  const text = `process.env${access}${isTypeScript(source.name) ? " as string" : ""}`;
  const edit = { range: node.range, text, description: `Read it from \`process.env.${variable}\`.` };
  const advice = `Set ${variable} in the environment, and rotate the value: it has been exposed.`;
  // `SECRET` alone would be the name of every other file's secret too.
  const isNameTaken =
    !variable.includes("_") ||
    all.some((other) => other.variable === variable && other.value !== value) ||
    new RegExp(String.raw`env\.${variable}\b`).test(source.text);
  const isSafe =
    certain &&
    !isNameTaken &&
    !isTest(source.name) &&
    !mayRunOutsideNode(source) &&
    (!isTypeScript(source.name) || hasNodeTypes(source));
  return isSafe ? { fix: edit, advice } : { suggestions: [edit], advice };
}

/** `"…" as const`, and a variable typed as that one literal, would no longer compile. */
function takesAnyString({ parent }: Node): boolean {
  const typed = is(parent, "VariableDeclarator") ? parent.id : is(parent, "PropertyDefinition") ? parent : undefined;
  const type = typed?.typeAnnotation?.typeAnnotation;
  const isWide =
    !type ||
    (is(type, "TSUnionType") ? type.types : [type]).some((each) => is(each, "TSStringKeyword", "TSAnyKeyword"));
  return (
    isWide &&
    is(parent, "VariableDeclarator", "Property", "PropertyDefinition", "AssignmentExpression", "AssignmentPattern")
  );
}

function isShadowed(node: Node): boolean {
  const declared = lookUp("process", node)?.node.parent;
  return (
    declared !== undefined && !(is(declared, "ImportDeclaration") && /^(?:node:)?process$/.test(declared.source.value))
  );
}

/** The property or statement that gives a literal its name. */
function holderOf(literal: Node): Node {
  const holder =
    enclosing(literal, "Property", "PropertyDefinition", "VariableDeclaration", "ExpressionStatement") ?? literal;
  return is(holder.parent, "ExportNamedDeclaration") ? holder.parent : holder;
}

function holdsSecret({ name, text }: Source): boolean {
  return secretsIn(name, text).length > 0;
}
