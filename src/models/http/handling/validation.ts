import { packageNameOf } from "../../../source/project/packages.js";
import { endsPath } from "../../../source/syntax/conditions.js";
import {
  type Call,
  enclosing,
  is,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  type Of,
  pathOf,
  stringOf,
  unwrap,
} from "../../../source/syntax/nodes.js";
import { lookUp, referencesOf, returnsOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { contains } from "../../../source/text/lines.js";
import { evaluate, valueOf } from "../../values/evaluate.js";
import { type Argument, type Expression, GLOBAL, namesOf, type Value } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";
import type { Part } from "../model.js";
import { callsLeadingTo, functionFrameOf } from "../sites.js";
import { type Dialect, isGiven, NEXT } from "./dialect.js";
import { inputIn, readOf } from "./inputs.js";
import type { Trace } from "./trace.js";

const SCHEMA_PACKAGES =
  /^(?:zod|joi|@hapi\/joi|yup|ajv|valibot|superstruct|arktype|io-ts|typia|celebrate|class-validator|validatorjs|validate\.js|fastest-validator|jsonschema|@vinejs\/vine|@sinclair\/typebox|drizzle-zod|@hono\/.*-validator|(?:express|koa)-.*valid.*)$/;
const PROTOCOL_PACKAGES =
  /^@(?:modelcontextprotocol|trpc|connectrpc|apollo|simplewebauthn|octokit\/webhooks|slack\/bolt)|graphql|saml|oauth|oidc|openid|scim|json-?rpc|^(?:jayson|better-auth|svix|web-push|telegraf|grammy)/;
const SCHEMA_METHOD =
  /^(?:parse|safeParse|validate|isValid|assert|check|decode|cast|transform|validateOrReject|validationResult|matchedData|verifyParams)(?:Async|Sync)?$/i;
/** These prove who sent a body, which is all that a webhook or a token needs. */
const VERIFYING = /^(?:verify\w*|constructEvent\w*)$/;
const PREDICATE = /^(?:is[A-Z]\w*|test|matches|match|startsWith|endsWith|every|some|trim)$/;

export interface Checking {
  part: Part;
  validators: readonly string[];
  schemaOnly: boolean;
}

/** Whether a trace puts a part of the request through a schema or, unless only that counts, a guard. */
export function checks(trace: Trace, checking: Checking): boolean {
  return (
    trace.calls.some((call) => isSchemaCall(call, trace, checking)) ||
    (!checking.schemaOnly && hasGuard(trace, checking.part))
  );
}

/** Middleware with these words in its name is about the caller or the transport, and checks no field. */
const NOT_ABOUT_INPUT =
  /auth|token|jwt|session|admin|login|role|permi|guard|protect|upload|multer|limit|cors|log|cache/i;

/** The part of a request that each validator's word for it stands for. */
const TARGETS: Record<string, Part | "other" | undefined> = {
  json: "body",
  form: "body",
  body: "body",
  query: "query",
  param: "params",
  header: "other",
  cookie: "other",
};

/** Whether middleware that cannot be followed is a validator, by its package or its name. */
export function isValidator(middleware: Argument, { part, validators }: Checking): boolean {
  const value = evaluate(middleware);
  const written = "node" in middleware ? unwrap(middleware.node) : undefined;
  const node = is(written, "Decorator") ? written.expression : written;
  const call = firstCallIn(node);
  const path = (node && pathOf(call?.callee ?? node)) ?? [];
  const name = path.join(".");
  if (isListed(name, validators) || (value.kind === "external" && isListed(namesOf(value).join("."), validators)))
    return true;
  // A validator that names its target, as in `zValidator("query", …)` or `query("page")`, checks only that.
  const target = call && path.length === 1 ? (TARGETS[name] ?? TARGETS[stringOf(call.arguments[0]) ?? ""]) : undefined;
  if ((target && target !== part) || value.kind === "class" || value.kind === "function") return false;
  if (isFromSchemaPackage(value)) return true;
  if (/valid|schema/i.test(name))
    return !/token|jwt|auth|session/i.test(name) || (path.length > 1 && /valid/i.test(path[0] ?? ""));
  // Code that is the project's own and could not be read may well validate.
  const isUnread =
    value.kind === "unknown" &&
    !is(written, "Decorator", "ObjectExpression") &&
    !/^(?:fastify|app|server)$/.test(path[0] ?? "");
  return isUnread && !NOT_ABOUT_INPUT.test(name);
}

/** `body("name")` of `body("name").trim().notEmpty()`. */
function firstCallIn(node: Node | undefined): Of<"CallExpression"> | undefined {
  if (!is(node, "CallExpression")) return undefined;
  return (is(node.callee, "MemberExpression") ? firstCallIn(node.callee.object) : undefined) ?? node;
}

function isListed(name: string, validators: readonly string[]): boolean {
  return validators.some((listed) => name === listed || name.endsWith(`.${listed}`) || name.startsWith(`${listed}.`));
}

function isFromSchemaPackage(value: Value): boolean {
  return (
    value.kind === "external" &&
    (SCHEMA_PACKAGES.test(packageNameOf(value.origin)) || value.origin === "hono/validator")
  );
}

function isSchemaCall(call: Expression<Call>, { framework, frames }: Trace, { part, validators }: Checking): boolean {
  const { node, frame } = call;
  const path = pathOf(node.callee)?.join(".") ?? "";
  const name = nameOf(node.callee) ?? "";
  const takesInput = (): boolean =>
    node.arguments.some(
      (each) => inputIn({ node: each, frame }, part, framework) ?? isWholeRequest(valueOf(each, frame)),
    );
  if (isListed(path || name, validators)) return true;
  if (isHandedToProtocol(call, part, framework)) return true;
  if (!SCHEMA_METHOD.test(name) && !VERIFYING.test(name) && !/valid|^(?:assert|check|ensure)/i.test(name)) return false;
  const callee = valueOf(node.callee, frame);
  // One of the project's functions is judged by what it does, if it was followed.
  if (callee.kind === "function")
    return /valid/i.test(name) && !frames.some(({ owner }) => owner === callee.node) && takesInput();
  if (/^(?:JSON|Date|url|qs|querystring|path|jwt)\.(?:parse|decode)$/.test(path)) return false;
  if (isFromSchemaPackage(callee))
    return takesInput() || !node.arguments.some((each) => readOf(valueOf(each, frame), framework));
  if (isGiven(callee) && !readOf(callee, framework)) return true;
  return (
    takesInput() ||
    (/^(?:safeParse|validate)/.test(name) &&
      /schema/i.test(path) &&
      !node.arguments.some((each) => readOf(valueOf(each, frame), framework)))
  );
}

/** A body in the form of a protocol is for that protocol's library to check. */
function isHandedToProtocol({ node, frame }: Expression<Call>, part: Part, framework: Dialect): boolean {
  if (!node.arguments.some((each) => isWholePart({ node: each, frame }, part, framework))) return false;
  const callee = valueOf(node.callee, frame);
  return callee.kind === "external" && PROTOCOL_PACKAGES.test(callee.origin);
}

export function isWholePart(expression: Expression, part: Part, framework: Dialect): boolean {
  const read = isFunction(expression.node) ? undefined : inputIn(expression, part, framework);
  return read !== undefined && read.field === undefined;
}

function isWholeRequest(value: Value): boolean {
  return (
    isGiven(value) &&
    namesOf(value).every((name) => name === "request" || name === "req") &&
    /request|context/.test(value.origin)
  );
}

/** A condition on the input itself, after which the request can be turned away or the input is known to be of a type. */
function hasGuard(trace: Trace, part: Part): boolean {
  return trace.tests.some(
    (test) => (canRefuse(test, trace) || asksType(test.node)) && examinesInput(test, part, trace, 0),
  );
}

function canRefuse({ node: { parent }, frame }: Expression, trace: Trace): boolean {
  if (!is(parent, "IfStatement", "ConditionalExpression")) return is(parent, "SwitchStatement");
  const branches = [parent.consequent, parent.alternate].flatMap((node) => (node ? { node, frame } : []));
  return branches.some((branch) => endsRequest(branch, trace) || recordsFault(branch, trace));
}

function endsRequest({ node, frame }: Expression, { sent, calls }: Trace): boolean {
  const isInBranch = (inner: Expression): boolean =>
    callsLeadingTo(inner).some((each) => each.frame.source === frame.source && contains(node.range, each.node.range));
  const failsRequest = (call: Expression<Call>): boolean => {
    const callee = valueOf(call.node.callee, call.frame);
    if (callee.kind === "function") return endsPath(callee.node.body) && returnsOf(callee.node).length === 0;
    return callee.kind === "external" && callee.origin === NEXT.origin && call.node.arguments.length > 0;
  };
  return endsPath(node) || sent.some(isInBranch) || calls.some((call) => isInBranch(call) && failsRequest(call));
}

/** A branch that fills a list or sets a variable, by which a later test ends the request or which is returned. */
function recordsFault(branch: Expression, trace: Trace): boolean {
  const changed = Tree.of(branch.node)
    .within(branch.node, "AssignmentExpression", "CallExpression")
    .flatMap((node) =>
      is(node, "AssignmentExpression")
        ? node.left
        : /^(?:push|add|set)$/.test(keyOf(node.callee) ?? "")
          ? node.callee
          : [],
    );
  const bindings = changed
    .flatMap((target) => lookUp(pathOf(target)?.[0] ?? "", target) ?? [])
    .filter(({ kind }) => kind === "variable");
  return bindings.flatMap(referencesOf).some((use) => {
    const test = enclosing(use, "IfStatement");
    const decides = test && use.range[0] > branch.node.range[1] && contains(test.test.range, use.range);
    if (decides)
      return [test.consequent, test.alternate].some(
        (node) => node && endsRequest({ node, frame: branch.frame }, trace),
      );
    return is(use.parent, "ReturnStatement") && functionFrameOf(branch.frame) !== trace.main;
  });
}

/** `typeof name === "string" ? name : ""` refuses nothing, and lets nothing else through. */
function asksType(test: Node): boolean {
  return Tree.of(test)
    .within(test, "UnaryExpression", "CallExpression")
    .some((node) =>
      is(node, "UnaryExpression")
        ? node.operator === "typeof" &&
          stringOf(is(node.parent, "BinaryExpression") ? node.parent.right : undefined) !== "undefined"
        : /^(?:is[A-Z]\w*|includes|has|test)$/.test(nameOf(node.callee) ?? ""),
    );
}

/** A constant, or a setting, by its spelling. */
function isNamedLimit(side: Node): boolean {
  const [first = "", second] = pathOf(side) ?? [];
  return /^[A-Z]/.test(first) || (first === "process" && second === "env");
}

function examinesInput({ node: written, frame }: Expression, part: Part, trace: Trace, depth: number): boolean {
  const node = unwrap(written);
  const again = (inner: Node): boolean => examinesInput({ node: inner, frame }, part, trace, depth);
  const readIn = (inner: Node): ReturnType<typeof inputIn> => inputIn({ node: inner, frame }, part, trace.framework);
  if (is(node, "UnaryExpression"))
    return node.operator === "typeof" ? readIn(node.argument) !== undefined : again(node.argument);
  if (is(node, "LogicalExpression")) return again(node.left) || again(node.right);
  if (is(node, "BinaryExpression")) {
    // Equal to a stored value or to who is logged in says nothing of an input's form.
    const isBound = (side: Node): boolean =>
      /[<>]|^in/.test(node.operator) ||
      valueOf(side, frame).kind === "constant" ||
      readIn(side) !== undefined ||
      isNamedLimit(side);
    return (again(node.left) && isBound(node.right)) || (again(node.right) && isBound(node.left));
  }
  if (is(node, "CallExpression")) {
    const callee = unwrap(node.callee);
    const name = nameOf(callee) ?? "";
    const receiver = is(callee, "MemberExpression") ? callee.object : undefined;
    const takesInput = node.arguments.some((each) => readIn(each));
    if (/^(?:includes|has|indexOf)$/.test(name) && takesInput && receiver) return isFixedList(valueOf(receiver, frame));
    if (
      /^(?:every|some|filter|find)$/.test(name) &&
      node.arguments.some((each) => mentionsInput(each, { node, frame }, part, trace))
    )
      return isFixedList(valueOf(receiver ?? node, frame));
    if (receiver && readIn(receiver)) return true;
    const isLookup =
      /exist|taken|admin|auth|owner|member|match(?!es)|used|available/i.test(name) || is(written, "AwaitExpression");
    return takesInput && (PREDICATE.test(name) || /valid|^Number$|^parse(?:Int|Float)$/i.test(name)) && !isLookup;
  }
  const read = readIn(node);
  // That there is a body at all says nothing of what is in it.
  if (read) return read.field !== undefined || !read.isDirect;
  const definition =
    depth < 3
      ? definitionOf({ node: is(node, "MemberExpression") && keyOf(node) === "length" ? node.object : node, frame })
      : undefined;
  return definition !== undefined && examinesInput(definition, part, trace, depth + 1);
}

/** A list that the code spells out, as opposed to one that it has loaded. */
function isFixedList(value: Value): boolean {
  return value.kind === "array" || value.kind === "list" || (value.kind === "external" && value.origin === GLOBAL);
}

/** `required.some((name) => !body[name])`. */
function mentionsInput(callback: Node, { frame }: Expression, part: Part, { framework }: Trace): boolean {
  return (
    isFunction(callback) &&
    Tree.of(callback)
      .within(callback.body, "Identifier", "MemberExpression")
      .some((each) => readOf(valueOf(each, frame), framework)?.part === part)
  );
}
