import { isOnlySent } from "../../models/values/sent-values.js";
import { hasScript, isTypeScript } from "../../source/project/names.js";
import { isTest } from "../../source/project/roles.js";
import type { Project } from "../../source/project/project.js";
import { readSource, type Source } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { hasNodeTypes, mayBeTypeChecked, mayHaveOption } from "../../source/project/type-checking.js";
import { enclosing, is, labelOf, type Node, stringOf } from "../../source/syntax/nodes.js";
import { lookUp } from "../../source/syntax/scope.js";
import { toCase } from "../../source/text/casing.js";
import { credentialCertainty, isHash, secretsIn } from "../../source/text/credentials.js";
import { append, groupBy } from "../../source/text/groups.js";
import { contains, type Range } from "../../source/text/lines.js";
import { isNeverLoaded, runsInNode } from "./node-evidence.js";
import { offer, type Remedy, type Repair } from "./repair.js";

interface Literal {
  node: Node;
  variable: string;
  certain: boolean;
}

/** A literal that is a credential becomes `process.env.ITS_NAME`. */
export const credential: Repair = {
  mentions: /["'`][^\s"'`]{8}/,
  mayApply: (source) => source.derive(holdsSecret),
  sitesIn: (source) =>
    source.derive(literalsIn).map((literal) => ({
      target: literal.node.range,
      bounds: holderOf(literal.node).range,
      remedy: (match) => replace(literal, match, source),
    })),
};

function literalsIn({ tree }: Source): Literal[] {
  return tree.all("Literal", "TemplateLiteral").flatMap((node): Literal[] => {
    const [value, name] = [stringOf(node), labelOf(node)];
    const certainty =
      value !== undefined && name !== undefined && !isHash(name, value) && credentialCertainty(name, value);
    return certainty ? [{ node, variable: toCase(name, "UPPER_CASE"), certain: certainty === "certain" }] : [];
  });
}

function replace(literal: Literal, match: Range, source: Source): Remedy | undefined {
  const { node, variable } = literal;
  // A rule about quotes or digits may land on a credential too. One about credentials takes in its start.
  if (!contains(match, [node.range[0] + 1, node.range[0] + 4]) && !(match[0] < node.range[0] - 2)) return undefined;
  if (!/^[A-Z_][A-Z\d_]*$/.test(variable) || !takesAnyString(node) || isShadowed(node)) return undefined;
  const isTyped = isTypeScript(source.name);
  const access =
    isTyped && mayHaveOption(source, "noPropertyAccessFromIndexSignature") ? `["${variable}"]` : `.${variable}`;
  const text = `process.env${access}${isTyped ? " as string" : ""}`;
  const edit = { range: node.range, text, description: `Read it from \`process.env.${variable}\`.` };
  const advice = `Set ${variable} in the environment, and rotate the value: it has been exposed.`;
  return { ...offer(edit, isSafe(literal, source)), advice };
}

/** Until the variable is set the value is `undefined`, which must make a call fail, and never a test pass. */
function isSafe({ node, variable, certain }: Literal, source: Source): boolean {
  return certain && source.derive(canReadEnvironment) && isOnlySent(node, source) && isFree(variable, source);
}

function canReadEnvironment(source: Source): boolean {
  return (
    !isTest(source.name) &&
    (!mayBeTypeChecked(source) || stillCompiles(source)) &&
    (runsInNode(source) || isNeverLoaded(source))
  );
}

/** JavaScript has no `as string`. */
function stillCompiles(source: Source): boolean {
  return isTypeScript(source.name) && hasNodeTypes(source) && !mayHaveOption(source, "isolatedDeclarations");
}

/** `SECRET` alone is everybody's name. Any other must stand for this value and no other in the project. */
function isFree(variable: string, source: Source): boolean {
  const { project, name } = source;
  return (
    variable.includes("_") &&
    source.derive(mentionsByVariable).get(variable)?.length === 1 &&
    (project.derive(filesByVariable).get(variable) ?? []).every((file) => file === name)
  );
}

const VARIABLE = /\benv(?:\??\.|\[["'`])([A-Z_][A-Z\d_]*)|\{([^{}]{1,4000})\}\s*=\s*process\.env\b/g;

/** The variables that a script reads, and those that its credentials would be given, once for each. */
function variablesIn({ name, text }: Source): string[] {
  const read = Array.from(text.includes("env") ? text.matchAll(VARIABLE) : [], ([, one, pattern = ""]) =>
    one ? [one] : (pattern.match(/(?<=(?:^|,)\s*)[A-Z_][A-Z\d_]*\b/g) ?? []),
  );
  const held = secretsIn(name, text).flatMap(({ range: [start] }) => {
    const [, label] =
      /([\w$-]+)["']?\s*(?::\s*\w+\s*)?[:=]\s*["'`]$/.exec(text.slice(Math.max(start - 100, 0), start)) ?? [];
    return label ? toCase(label, "UPPER_CASE") : [];
  });
  return [...read.flat(), ...held];
}

const mentionsByVariable = (source: Source): Map<string, string[]> => groupBy(variablesIn(source), (each) => each);

const variablesAt = summary("variables", (project, name) => {
  const source = readSource(project, name);
  return source ? [...new Set(variablesIn(source))] : [];
});

function filesByVariable(project: Project): Map<string, string[]> {
  const files = new Map<string, string[]>();
  for (const name of project.files.names().filter(hasScript))
    for (const variable of variablesAt(project, name)) append(files, variable, name);
  return files;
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
