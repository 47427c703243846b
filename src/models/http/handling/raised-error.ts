import { type Call, is, isFunction, keyOf, nameOf, type Of, pathOf, unwrap } from "../../../source/syntax/nodes.js";
import { bindingOf, namesIn, returnsOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { wordsOf } from "../../../source/text/casing.js";
import { constant } from "../../values/built-ins.js";
import { baseCallOf, constructorOf, framesOf, lineageOf } from "../../values/classes.js";
import { argumentsOf, enter, evaluate, valueOf } from "../../values/evaluate.js";
import { memberOf, propertiesOf, propertyOf } from "../../values/members.js";
import { findIngredient, originsOf } from "../../values/origins.js";
import {
  type Argument,
  type Expression,
  expressionOf,
  type External,
  type FunctionValue,
  GLOBAL,
  type Instance,
  isGlobal,
  namesOf,
  UNKNOWN,
  type Value,
} from "../../values/value.js";
import { statusesOf, statusNamed } from "../status-codes.js";

/** An error that the code makes in order to throw it, as its handler will find it. */
export class RaisedError {
  readonly #fields = new Map<string, Argument>();
  readonly #value: Value;
  /** What it is made by, above the project's own classes. */
  #base: External | undefined;
  /** A package, or a spread that cannot be read, may have given it other fields. */
  #isOpen = false;

  private constructor(value: Value) {
    this.#value = value;
  }

  /** Nothing unless the expression is where an error or an object is made. `assignments` may give it more fields. */
  static madeBy(
    origin: Expression,
    assignments: readonly Expression<Of<"AssignmentExpression">>[],
  ): RaisedError | undefined {
    const error = RaisedError.#of(origin);
    for (const { node, frame } of error ? assignments : []) {
      const owner = is(node.left, "MemberExpression") && is(unwrap(node.left.object), "Identifier") && node.left.object;
      if (error && owner && originsOf({ node: owner, frame }).some((each) => each.node === origin.node))
        error.#fields.set(keyOf(node.left) ?? "", { node: node.right, frame });
    }
    return error;
  }

  static #of({ node, frame }: Expression): RaisedError | undefined {
    const value = valueOf(node, frame);
    if (is(node, "CallExpression") && isGlobal(value, "Object.assign()")) {
      const [target, ...more] = node.arguments.map((each) => ({ node: each, frame }));
      const [origin] = target ? originsOf(target) : [];
      const error = origin && origin.node !== node ? RaisedError.#of(origin) : undefined;
      for (const each of more) if (error) error.#assign(evaluate(each));
      return error;
    }
    const error = new RaisedError(value);
    if (value.kind === "object") error.#assign(value);
    else if (value.kind === "instance" && value.made) error.#construct(value);
    else if (value.kind === "external" && is(node, "CallExpression", "NewExpression"))
      error.#make(value, { node, frame });
    else return undefined;
    return error;
  }

  /** `undefined` as a constant where it is sure to have no such field. */
  field(name: string): Argument {
    const own = this.#fields.get(name);
    if (own) return own;
    const member = this.#value.kind === "instance" ? memberOf(this.#value, name) : UNKNOWN;
    if (member.kind === "function") return member;
    return this.#isOpen || (this.#base && name in new Error()) ? UNKNOWN : constant(undefined);
  }

  /** Nothing where the classes of a package would have to be read. */
  isInstanceOf(type: Value): boolean | undefined {
    const value = this.#value;
    if (type.kind === "class")
      return value.kind === "instance" && lineageOf(value.of).classes.some(({ node }) => node === type.node);
    if (type.kind !== "external") return undefined;
    const base = this.#base;
    if (isGlobal(type, "Error")) return base !== undefined;
    if (base?.origin !== type.origin) return false;
    const name = namesOf(type).at(-1) ?? "";
    if (namesOf(base).at(-1) === name) return true;
    // A package's class for one status is no base of another's, and its `HttpError` is the base of all.
    return type.origin === GLOBAL || statusNamed(name) !== undefined ? false : wordsOf(name)[0] === "http" || undefined;
  }

  /** What an access path such as `details.reason` or `render().message` gives, or with none, what JSON makes of the whole. */
  contentsOf([name, ...deeper]: readonly string[]): Expression[] {
    const member = this.field(name ?? "toJSON");
    const method = evaluate(member);
    if (method.kind === "function") return this.#readBy(method, deeper);
    if (name !== undefined) return partsAt(expressionOf(member), deeper);
    const isHidden = (key: string): boolean => this.#base?.origin === GLOBAL && (key in new Error() || key === "cause");
    return [...this.#fields].flatMap(([key, each]) => (isHidden(key) ? [] : (expressionOf(each) ?? [])));
  }

  /** All that it was given. */
  get allContents(): Expression[] {
    return [...this.#fields.values()].flatMap((each) => expressionOf(each) ?? []);
  }

  /** The fields that end up in what a method returns. */
  #readBy(method: FunctionValue, path: readonly string[]): Expression[] {
    const frame = enter(method, []);
    const contents: Expression[] = [];
    const collect = ({ node }: Expression): boolean => {
      const [owner, name = ""] = pathOf(node) ?? [];
      const held = owner === "this" ? expressionOf(this.#fields.get(name)) : undefined;
      if (held) contents.push(held);
      return false;
    };
    for (const node of returnsOf(method.node))
      for (const part of partsAt(frame && { node, frame }, path)) findIngredient(part, collect);
    return contents;
  }

  #assign(value: Value): void {
    const properties = value.kind === "object" ? propertiesOf(value) : undefined;
    for (const [name, each] of properties?.known ?? []) this.#fields.set(name, each);
    this.#isOpen ||= properties?.rest.length !== 0;
  }

  /** Packages agree on what an error is made of, if not on the order: a status, a message, and an object of fields. */
  #make(base: External, call: Expression<Call> | undefined): void {
    this.#base = base;
    const name = namesOf(base).at(-1) ?? "";
    const args = call ? argumentsOf(call).flatMap((each) => expressionOf(each) ?? []) : [];
    const isStatus = (each: Expression): boolean => statusesOf(each).some((code) => code >= 400 && code < 600);
    const given = args.filter((each) => !isStatus(each));
    const message = given.find((each) => evaluate(each).kind !== "object");
    if (message) this.#fields.set("message", message);
    for (const each of given) if (evaluate(each).kind === "object") this.#assign(evaluate(each));
    if (base.origin === GLOBAL) return void this.#fields.set("name", constant(name));

    this.#isOpen = true;
    const [status = statusNamed(name), other] = args.filter(isStatus).flatMap(statusesOf);
    const defaults: Record<string, Argument | undefined> = {
      ...(status !== undefined &&
        other === undefined && {
          status: constant(status),
          statusCode: constant(status),
          expose: constant(status < 500),
        }),
      // The reply that an exception of NestJS or Hono stands for.
      getResponse: base.origin === "@nestjs/common" ? given[0] : this.#fields.get("message"),
    };
    for (const [key, each] of Object.entries(defaults)) if (each && !this.#fields.has(key)) this.#fields.set(key, each);
  }

  #construct(self: Instance): void {
    const { classes, base } = lineageOf(self.of);
    if (base.kind === "external") this.#make(base, baseCallOf(self));
    else this.#isOpen = Boolean(classes.at(-1)?.node.superClass);
    for (const type of classes.reverse()) {
      const { body, constructor: frame } = framesOf(self, type);
      for (const member of type.node.body.body)
        if (is(member, "PropertyDefinition") && member.value && !member.static)
          this.#fields.set(keyOf(member) ?? "", { node: member.value, frame: body });
      const constructor = constructorOf(type);
      if (!isFunction(constructor)) continue;
      for (const id of constructor.params.filter((each) => is(each, "TSParameterProperty")).flatMap(namesIn))
        this.#fields.set(id.name, argumentBehind({ node: id, frame }));
      for (const node of Tree.of(constructor).within(constructor.body, "AssignmentExpression", "CallExpression")) {
        if (is(node, "AssignmentExpression") && pathOf(node.left)?.[0] === "this")
          this.#fields.set(nameOf(node.left) ?? "", argumentBehind({ node: node.right, frame }));
        else if (is(node, "CallExpression") && pathOf(node.callee)?.join(".") === "Object.assign")
          for (const each of node.arguments.slice(1)) this.#assign(valueOf(each, frame));
      }
    }
  }
}

/** For a constructor's parameter, what `new` or `super` gave it, or else its default. */
function argumentBehind({ node, frame }: Expression): Argument {
  const id = is(node, "Identifier") ? bindingOf(node)?.id : undefined;
  const parameters = (isFunction(frame.owner) ? frame.owner.params : []).map((each) =>
    is(each, "TSParameterProperty") ? each.parameter : each,
  );
  const index = parameters.findIndex((each) => (is(each, "AssignmentPattern") ? each.left : each) === id);
  const parameter = parameters[index];
  if (!parameter) return { node, frame };
  return (
    frame.args[index] ?? (is(parameter, "AssignmentPattern") ? { node: parameter.right, frame } : constant(undefined))
  );
}

/** What a path leads to inside a value. The methods of a text keep what it says, and so do an error's message and stack. */
function partsAt(whole: Expression | undefined, [name, ...deeper]: readonly string[]): Expression[] {
  if (!whole || name === undefined) return whole ? [whole] : [];
  const value = evaluate(whole);
  if (value.kind === "object") return partsAt(propertyOf(value, name), deeper);
  const keepsText = typeof Reflect.get(String.prototype, name) === "function" || name === "message" || name === "stack";
  return keepsText ? [whole] : [];
}
