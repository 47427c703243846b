import { is, keyOf, type Node } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { decoratorsOf } from "../http/frameworks/nest-decorators.js";
import { lineageOf } from "../values/classes.js";
import { argumentsOf, evaluate, textOf } from "../values/evaluate.js";
import { propertiesOf, propertyOf } from "../values/members.js";
import { type Expression, namesOf, UNKNOWN, type Value } from "../values/value.js";
import { typeNamedBy } from "../values/variables.js";
import { type AccessPath, ANY, AS_TEXT, INTO_CALL, KEY } from "./access-paths.js";
import type { Barrier } from "./barriers.js";

/** The words of validators that leave no room for a client's text, and those that let any through. */
const NOT_TEXT = words(`
  number int integer bigint boolean bool date enum nativeEnum literal const picklist valid oneOf uuid cuid cuid2 ulid alphanum
  IsInt IsNumber IsNumberString IsBoolean IsDate IsDateString IsEnum IsIn IsUUID IsAlpha IsAlphanumeric
  ParseIntPipe ParseFloatPipe ParseBoolPipe ParseEnumPipe ParseUUIDPipe`);
const ONLY_TEXT = words(`
  z v string min max length trim optional nullable nullish default required nonempty describe description minLength maxLength
  IsString IsOptional IsNotEmpty IsDefined Length MinLength MaxLength`);

/** What a validator's schema lets through at a path of what it gives. Only a plain `string()` is known to leave text as it is. */
export function barrierOfSchema(schema: Value, path: AccessPath): Barrier {
  if (schema.kind !== "external") return "checked";
  const shape = schema.steps
    .flatMap((step) => ("call" in step ? argumentsOf(step.call).map(evaluate) : []))
    .find(({ kind }) => kind === "object");
  const [first, ...rest] = path[0] === "data" && !propertyOf(shape ?? UNKNOWN, "data") ? path.slice(1) : path;
  const names = namesOf(schema);
  if (shape && names.includes("object")) return barrierOfShape(shape, [first ?? INTO_CALL, ...rest]);
  return barrierOfWords(names);
}

function barrierOfShape(shape: Value, [first = INTO_CALL, ...rest]: AccessPath): Barrier {
  if (first === AS_TEXT || first === KEY) return "clean";
  return first === INTO_CALL ? undefined : barrierOfSchema(evaluate(propertyOf(shape, first)), rest);
}

function barrierOfWords(names: readonly string[]): Barrier {
  if (names.some((name) => NOT_TEXT.has(name))) return "clean";
  return names.length > 0 && names.every((name) => ONLY_TEXT.has(name)) ? undefined : "checked";
}

/** The same for a JSON Schema, as a Fastify route has. */
export function barrierOfJsonSchema(schema: Value, [first = "", ...rest]: AccessPath): Barrier {
  const read = (key: string): Value => evaluate(propertyOf(schema, key));
  const inner = first === ANY ? propertyOf(schema, "items") : propertyOf(read("properties"), first);
  if (inner) return barrierOfJsonSchema(evaluate(inner), rest);
  const keys = schema.kind === "object" ? [...propertiesOf(schema).known.keys()] : [];
  return barrierOfWords(keys.map((key) => (key === "type" ? (textOf(read(key)) ?? "") : key)));
}

/** The same for a NestJS parameter, by its own pipes, or else by the decorators on that field of its class. */
export function barrierOfParameter({ node, frame }: Expression, [field]: AccessPath): Barrier {
  const pipes = decoratorsOf(node, frame).flatMap(({ args }) =>
    args.map(evaluate).filter(({ kind }) => kind !== "constant"),
  );
  if (pipes.length > 0) return barrierOfWords(pipes.flatMap((each) => (each.kind === "external" ? namesOf(each) : "")));
  const type = typeNamedBy(is(node, "Identifier") ? node.typeAnnotation : undefined, frame);
  const decorators = (type.kind === "class" ? lineageOf(type).classes : []).flatMap((each) =>
    each.node.body.body.flatMap((member) => (keyOf(member) === field ? decoratorsOf(member, each.frame) : [])),
  );
  return barrierOfWords(decorators.flatMap(({ name, origin }) => (origin === "@nestjs/swagger" ? [] : name)));
}

/** Whether a declaration's type leaves no room for text: a number, a boolean or a choice of constants. */
export function isTypedAsNoText(annotation: Node | undefined): boolean {
  if (is(annotation, "TSTypeAnnotation")) return isTypedAsNoText(annotation.typeAnnotation);
  if (is(annotation, "TSArrayType")) return isTypedAsNoText(annotation.elementType);
  if (is(annotation, "TSUnionType")) return annotation.types.every(isTypedAsNoText);
  return is(
    annotation,
    "TSNumberKeyword",
    "TSBooleanKeyword",
    "TSBigIntKeyword",
    "TSLiteralType",
    "TSUndefinedKeyword",
    "TSNullKeyword",
  );
}
