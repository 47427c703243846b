import path from "node:path";
import { type Call, is, keyOf, type Of } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { LIMITS } from "../../source/text/limits.js";
import { words } from "../../source/text/phrases.js";
import { argumentsOf, constantOf, enter, evaluate, resultOf, textOf } from "./evaluate.js";
import { elementsOf, memberOf, propertiesOf } from "./members.js";
import { exportedNames } from "./modules.js";
import {
  type Argument,
  type Expression,
  expressionOf,
  type External,
  GLOBAL,
  trailOf,
  UNKNOWN,
  type Value,
} from "./value.js";
import { instanceOfType } from "./variables.js";

export function constant(value: unknown): Value {
  return typeof value === "string" && value.length > LIMITS.valueSize ? UNKNOWN : { kind: "constant", value };
}

const TEXT_METHODS = words("toLowerCase toUpperCase trim slice substring replace replaceAll concat");
const LIST_METHODS = words("at pop shift slice concat map flat flatMap join");

/** What a method of a known text or list gives, for those that paths and lists of middleware are built with. */
export function methodValue(name: string, receiver: () => Value, call: Expression<Call>): Value | undefined {
  const value = TEXT_METHODS.has(name) || LIST_METHODS.has(name) ? receiver() : UNKNOWN;
  if (value.kind === "constant" && typeof value.value === "string" && TEXT_METHODS.has(name)) {
    const args = argumentsOf(call).map(constantOf);
    // Only slashes are ever trimmed by a regex here, and any other could run away.
    const isPlain = (each: unknown): boolean =>
      typeof each === "string" ||
      typeof each === "number" ||
      (each instanceof RegExp && /^\^?\\\/\+?\$?$/.test(each.source));
    const method = Reflect.get(String.prototype, name) as (...given: unknown[]) => string;
    return args.every(isPlain) && (name !== "replaceAll" || typeof args[0] === "string")
      ? constant(method.apply(value.value, args))
      : UNKNOWN;
  }
  const items = LIST_METHODS.has(name) ? elementsOf(value, "blur") : undefined;
  return items && listMethodValue(name, items, call);
}

function listMethodValue(name: string, items: Argument[], call: Expression<Call>): Value {
  const args = argumentsOf(call);
  const list = (parts: Argument[]): Value =>
    parts.length > LIMITS.valueSize ? UNKNOWN : { kind: "list", items: parts };
  const opened = (parts: Argument[]): Argument[] => parts.flatMap((part) => elementsOf(evaluate(part), "blur") ?? part);
  const [first] = args.map(evaluate);
  if (name === "concat") return list([...items, ...opened(args)]);
  if (name === "flat") return list(opened(items));
  if (name === "map" || name === "flatMap") {
    const results = first?.kind === "function" ? items.map((item) => resultOf(enter(first, [item], call))) : undefined;
    return results ? list(name === "map" ? results : opened(results)) : UNKNOWN;
  }
  if (name === "join") {
    const [texts, separator] = [items.map(textOf), first ? textOf(first) : ","];
    return separator === undefined || texts.includes(undefined) ? UNKNOWN : constant(texts.join(separator));
  }
  const numbers = args.map(constantOf);
  if (!numbers.every((each) => typeof each === "number")) return UNKNOWN;
  return name === "slice" ? list(items.slice(...numbers)) : evaluate(items.at(name === "pop" ? -1 : (numbers[0] ?? 0)));
}

const IDENTITIES = new Set(["Object.freeze()", "Object.seal()", "Promise.resolve()", "Promise.all()"]);
const JOINS = words("join() posix.join()");
const LISTINGS = words("Object.entries() Object.values() Object.keys()");

/** What a call of one of the language's or Node's own functions gives, where that is evident. */
export function builtInValue(result: External, call: Expression<Call>): Value | undefined {
  const first = (): Value => evaluate(argumentsOf(call)[0]);
  if (result.origin === "path" && JOINS.has(trailOf(result))) {
    const parts = argumentsOf(call).map(textOf);
    return parts.every((part) => part !== undefined) ? constant(path.posix.join(...parts)) : undefined;
  }
  if (result.origin === "util" && trailOf(result) === "promisify()") return first();
  const name = result.origin === GLOBAL ? trailOf(result) : "";
  if (IDENTITIES.has(name)) return first();
  if (name === "Proxy()") return proxied(argumentsOf(call)[0]);
  const object = LISTINGS.has(name) ? first() : UNKNOWN;
  const members =
    object.kind === "object"
      ? [...propertiesOf(object).known]
      : object.kind === "module"
        ? exportedNames(object.frame).map((key) => [key, memberOf(object, key)] as const)
        : undefined;
  const items = members?.map(([key, value]): Argument =>
    name.includes("entries")
      ? { kind: "list", items: [constant(key), value] }
      : name.includes("keys")
        ? constant(key)
        : value,
  );
  return items && { kind: "list", items };
}

/** A proxy stands for its target. That of a client which is made late is only a type: `new Proxy({} as Client, …)`. */
function proxied(target: Argument | undefined): Value {
  const written = expressionOf(target);
  const value = is(written?.node, "TSAsExpression")
    ? instanceOfType(written.node.typeAnnotation, written.frame)
    : evaluate(target);
  return value.kind === "external" || value.kind === "instance" ? value : UNKNOWN;
}

/** Sums of known texts and numbers, and comparisons of a known list's length or of an argument. */
export function operationValue({ node, frame }: Expression<Of<"BinaryExpression">>): Value {
  const { operator } = node;
  if (!/^(?:[-+]|[<>]=?|[=!]==?)$/.test(operator)) return UNKNOWN;
  // Any other constant may be a default that code out of sight changes.
  const isArgument = is(node.left, "Identifier") && bindingOf(node.left)?.kind === "parameter";
  if (!/^[-+]$/.test(operator) && keyOf(node.left) !== "length" && !isArgument) return UNKNOWN;
  const left = constantOf({ node: node.left, frame });
  const right = left === undefined ? undefined : constantOf({ node: node.right, frame });
  if (typeof left === "string" && typeof right === "string" && /^[=!]/.test(operator))
    return constant((left === right) === operator.startsWith("="));
  if (typeof left !== "number" || typeof right !== "number") return operator === "+" ? joined([left, right]) : UNKNOWN;
  if (operator === "+" || operator === "-") return constant(operator === "+" ? left + right : left - right);
  const isEqual = left === right;
  if (operator.startsWith("!")) return constant(!isEqual);
  return constant(
    (isEqual && operator.includes("=")) ||
      (operator.startsWith("<") && left < right) ||
      (operator.startsWith(">") && left > right),
  );
}

export function joined(parts: unknown[]): Value {
  return parts.every((part) => typeof part === "string" || typeof part === "number")
    ? constant(parts.join(""))
    : UNKNOWN;
}
