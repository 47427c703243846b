import { is, type Node, type Of } from "../../../source/syntax/nodes.js";
import { bindingOf } from "../../../source/syntax/scope.js";
import { argumentsOf, evaluate, valueOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { exportsIn, moduleValue } from "../../values/modules.js";
import { type Argument, type ClassValue, type Expression, GLOBAL, namesOf, type Value } from "../../values/value.js";
import { typeNamedBy } from "../../values/variables.js";

export interface Decorator extends Expression {
  /** As exported, for a package's decorator. */
  name: string;
  origin: string | undefined;
  args: Argument[];
}

export function decoratorsOf(node: Node, frame: Frame): Decorator[] {
  const decorators = "decorators" in node ? (node.decorators as Node[] | undefined) : undefined;
  return (decorators ?? []).flatMap((decorator) => {
    if (!is(decorator, "Decorator")) return [];
    const call = is(decorator.expression, "CallExpression") ? decorator.expression : undefined;
    const callee = call?.callee ?? decorator.expression;
    const value = valueOf(callee, frame);
    const name = (value.kind === "external" ? namesOf(value).at(-1) : undefined) ?? frame.source.textOf(callee);
    return [
      {
        node: decorator,
        frame,
        name,
        origin: value.kind === "external" ? value.origin : undefined,
        args: call ? argumentsOf({ node: call, frame }) : [],
      },
    ];
  });
}

export function nestDecorator(decorators: readonly Decorator[], names: RegExp): Decorator | undefined {
  return decorators.find(({ name, origin }) => origin === "@nestjs/common" && names.test(name));
}

const ONLY_DESCRIBING = /^(?:@nestjs\/(?:swagger|graphql|mongoose)|class-transformer|typeorm)$/;

/** Whether a validation pipe would find anything to check in a class. One that cannot be read is given the benefit of the doubt. */
function hasValidators(type: Value, depth = 0): boolean {
  if (type.kind === "external") {
    // `PartialType(Dto)` and its like keep the validators of what they are given.
    const last = type.steps.at(-1);
    const inner = last && "call" in last ? argumentsOf(last.call).map(evaluate) : [];
    const classes = inner.filter((each) => each.kind === "class");
    return classes.length === 0 || classes.some((each) => hasValidators(each, depth + 1));
  }
  return type.kind !== "class" || depth > 8 || declaresValidators(type, depth);
}

function declaresValidators({ node, frame }: ClassValue, depth: number): boolean {
  const decorators = node.body.body.flatMap((member) => decoratorsOf(member, frame));
  if (decorators.some(({ origin }) => !ONLY_DESCRIBING.test(origin ?? ""))) return true;
  return node.superClass !== null && hasValidators(valueOf(node.superClass, frame), depth + 1);
}

/** Only a class is left at run time for a pipe to look at. */
export function isValidatedType(type: Of<"TSTypeReference">, frame: Frame): boolean {
  if (!is(type.typeName, "Identifier")) return true;
  const binding = bindingOf(type.typeName, "type");
  if (binding?.kind !== "import") return binding?.kind === "declaration" && hasValidators(typeNamedBy(type, frame));
  const named = typeNamedBy(type, frame);
  return named.kind === "unknown"
    ? !isReadable(binding.node, frame)
    : !(named.kind === "external" && named.origin === GLOBAL) && hasValidators(named);
}

/** A name that a readable file exports, and that is no class, is an interface or an alias. */
function isReadable(specifier: Node, frame: Frame): boolean {
  return is(specifier.parent, "ImportDeclaration") && isFullyRead(moduleValue(specifier.parent.source.value, frame));
}

function isFullyRead(module: Value, depth = 0): boolean {
  if (module.kind !== "module" || depth > 8) return false;
  const { named, stars } = module.frame.source.derive(exportsIn);
  const specifiers = [
    ...stars.map(({ source }) => source.value),
    ...[...named.values()].flatMap((entry) => ("from" in entry ? entry.from : [])),
  ];
  return specifiers.every((each) => isFullyRead(moduleValue(each, module.frame), depth + 1));
}
