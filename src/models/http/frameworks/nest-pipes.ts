import { lazy } from "../../../package.js";
import { compilerOptionsFor } from "../../../source/project/tsconfig.js";
import { type Identifier, is, type Node, type Of } from "../../../source/syntax/nodes.js";
import { bindingOf } from "../../../source/syntax/scope.js";
import { isStrictByDefault } from "../../dependencies.js";
import { argumentsOf, evaluate, textOf, valueOf } from "../../values/evaluate.js";
import { Frame } from "../../values/frame.js";
import { propertyOf } from "../../values/members.js";
import { exportsIn, isImportedAsType, moduleValue } from "../../values/modules.js";
import { type Argument, GLOBAL, lastCallOf, namesOf, type Value } from "../../values/value.js";
import { typeNamedBy } from "../../values/variables.js";
import { vocabularyOf } from "../handling/vocabulary.js";
import { type Decorator, decoratorsOf } from "./nest-decorators.js";

/** Packages whose decorators describe a class and check nothing. */
const ONLY_DESCRIBING = /^(?:@nestjs\/(?:swagger|graphql|mongoose)|class-transformer|typeorm)$/;

/** Whether some pipe checks a parameter. A pipe or a type that cannot be read is given the benefit of the doubt. */
export function isChecked(parameter: Node, decorator: Decorator, shared: readonly Argument[]): boolean {
  const own = decorator.args.filter((each) => textOf(each) === undefined);
  const target = is(parameter, "AssignmentPattern") ? parameter.left : parameter;
  const written = "typeAnnotation" in target ? (target as Identifier).typeAnnotation?.typeAnnotation : undefined;
  const type = emittedFor(written, decorator.frame);
  const library = lazy(() => (is(type, "TSTypeReference") ? libraryOfType(type, decorator.frame) : undefined));
  return [...own, ...shared].some((pipe) => {
    const wanted = libraryOfPipe(pipe);
    if (wanted === "none") return false;
    // A pipe that is given a schema, or is written for this parameter, needs nothing from the type.
    const hasSchema = "node" in pipe && vocabularyOf(pipe.node).names.some((name) => /schema/i.test(name));
    if (hasSchema || (wanted === "any" && own.includes(pipe))) return true;
    return library() !== undefined && (wanted === "any" || library() === "any" || library() === wanted);
  });
}

/** Unless nulls are checked, TypeScript gives a pipe the `Dto` of `Dto | undefined`. */
function emittedFor(type: Node | undefined, { source }: Frame): Node | undefined {
  if (!is(type, "TSUnionType")) return type;
  const { strict = isStrictByDefault(source), strictNullChecks = strict } = compilerOptionsFor(
    source.project,
    source.name,
  );
  const [only, other] = type.types.filter((each) => !is(each, "TSUndefinedKeyword", "TSNullKeyword"));
  return strictNullChecks || other ? type : only;
}

type Library = "class-validator" | "zod" | "any";

function libraryOfPipe(pipe: Argument): Library | "none" {
  const given = evaluate(pipe);
  const value =
    given.kind === "object" ? evaluate(propertyOf(given, "useClass") ?? propertyOf(given, "useValue")) : given;
  if (value.kind !== "external") return "any";
  if (value.origin.includes("zod")) return "zod";
  const [name] = value.origin === "@nestjs/common" ? namesOf(value) : [];
  return name === "ValidationPipe" ? "class-validator" : name === "DefaultValuePipe" ? "none" : "any";
}

/** Only a class is left at run time for a pipe to look at, and only one that is imported as a value. */
function libraryOfType(type: Of<"TSTypeReference">, frame: Frame): Library | undefined {
  const root = is(type.typeName, "TSQualifiedName") ? type.typeName.left : type.typeName;
  const binding = is(root, "Identifier") ? bindingOf(root, "type") : undefined;
  if (binding?.kind === "import" && isImportedAsType(binding.node, frame)) return undefined;
  if (root !== type.typeName) return "any";
  if (binding?.kind !== "import")
    return binding?.kind === "declaration" ? libraryOfClass(typeNamedBy(type, frame)) : undefined;
  const named = typeNamedBy(type, frame);
  if (named.kind === "unknown") return isReadable(binding.node, frame) ? undefined : "any";
  return named.kind === "external" && named.origin === GLOBAL ? undefined : libraryOfClass(named);
}

function libraryOfClass(type: Value, depth = 0): Library | undefined {
  if (type.kind === "external") {
    if (type.origin.includes("zod")) return "zod";
    // `PartialType(Dto)` and its like keep the validators of what they are given.
    const made = lastCallOf(type);
    const classes = (made ? argumentsOf(made) : []).map(evaluate).filter((each) => each.kind === "class");
    return classes.length === 0 ? "any" : classes.map((each) => libraryOfClass(each, depth + 1)).find(Boolean);
  }
  if (type.kind !== "class" || depth > 8) return "any";
  const { node, frame } = type;
  const origins = node.body.body.flatMap((member) => decoratorsOf(member, frame)).map(({ origin }) => origin ?? "");
  if (origins.includes("class-validator")) return "class-validator";
  // A class may also carry its schema, for a pipe of the project's own to read.
  const hasSchema = node.body.body.some((member) => is(member, "PropertyDefinition") && member.static);
  if (hasSchema || origins.some((origin) => !ONLY_DESCRIBING.test(origin))) return "any";
  return node.superClass ? libraryOfClass(valueOf(node.superClass, frame), depth + 1) : undefined;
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
