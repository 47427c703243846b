import { packageNameOf } from "../../../source/project/packages.js";
import { type Call, is, isFunction, keyOf, nameOf, type Node, pathOf, unwrap } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { evaluate, valueOf } from "../../values/evaluate.js";
import { type Argument, type Expression, GLOBAL, namesOf, type Value } from "../../values/value.js";
import { definitionOf } from "../../values/variables.js";
import type { Part } from "../model.js";
import { isGiven } from "./dialect.js";
import { inputIn, readOf } from "./inputs.js";
import { endsPath } from "./leaks.js";
import type { Trace } from "./trace.js";

const SCHEMA_PACKAGES =
  /^(?:zod|joi|@hapi\/joi|yup|ajv|valibot|superstruct|arktype|io-ts|typia|celebrate|class-validator|validatorjs|validate\.js|fastest-validator|jsonschema|@vinejs\/vine|@sinclair\/typebox|drizzle-zod|@hono\/.*-validator|(?:express|koa)-.*valid.*)$/;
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

/** Whether middleware that cannot be followed is a validator, by its package or its name. */
export function isValidator(middleware: Argument, { part, validators }: Checking): boolean {
  const value = evaluate(middleware);
  const node = "node" in middleware ? unwrap(middleware.node) : undefined;
  const text = node && "frame" in middleware && !isFunction(node) ? middleware.frame.source.textOf(node) : "";
  const name = /^[@.\s]*([\w$.]+)/.exec(text)?.[1] ?? "";
  if (isListed(name, validators) || (value.kind === "external" && isListed(namesOf(value).join("."), validators)))
    return true;
  // A validator that names its target, as in `zValidator("query", …)` or `query("page")`, checks only that.
  const target = /^(?:\w+\(\s*["'](json|form|query|param|header|cookie)["']|(body|query|param|header|cookie)\()/
    .exec(text)
    ?.slice(1)
    .join("");
  if (target !== undefined && !{ body: /json|form|body/, query: /query/, params: /param/ }[part].test(target))
    return false;
  if (value.kind === "function" || value.kind === "class") return false;
  if (isFromSchemaPackage(value)) return true;
  const isAuth = /auth|token|jwt|session|admin|login|role|permi|guard|protect|upload|multer|limit|cors|log|cache/i.test(
    name,
  );
  // Code that is the project's own and could not be read may well validate.
  const isUnread =
    value.kind === "unknown" &&
    !is(node, "Decorator", "ObjectExpression") &&
    !/^(?:this|fastify|app|server)\./.test(name);
  return /valid|schema/i.test(name)
    ? !/token|jwt|auth|session/i.test(name) || (/valid/i.test(name.split(".")[0] ?? "") && name.includes("."))
    : isUnread && !isAuth;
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

function isWholeRequest(value: Value): boolean {
  return (
    isGiven(value) &&
    namesOf(value).every((name) => name === "request" || name === "req") &&
    /request|context/.test(value.origin)
  );
}

/** A condition on the input itself, after which the request can be turned away. */
function hasGuard(trace: Trace, part: Part): boolean {
  const examines = (test: Expression): boolean => examinesInput(test, part, trace, 0);
  return trace.tests.some((test) => canRefuse(test, trace) && examines(test));
}

function canRefuse({ node: { parent }, frame }: Expression, { sent }: Trace): boolean {
  if (is(parent, "SwitchStatement")) return true;
  if (!is(parent, "IfStatement", "ConditionalExpression")) return false;
  const branches = [parent.consequent, parent.alternate].flatMap((branch) => branch ?? []);
  const isWithin = (node: Node, branch: Node): boolean =>
    branch.range[0] <= node.range[0] && node.range[1] <= branch.range[1];
  const answersIn = (branch: Node): boolean =>
    sent.some((each) => each.frame.source === frame.source && isWithin(each.node, branch));
  return branches.some(
    (branch) =>
      endsPath(branch) ||
      answersIn(branch) ||
      /\b(?:errors?\b.*(?:\.push\(|=[^=])|next\(\w|throw\()/.test(frame.source.textOf(branch).slice(0, 200)),
  );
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
      /^(?:[A-Z]|process\.env)/.test(frame.source.textOf(side));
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

/** The fields of a part that go somewhere: into a call, a stored object or the response. The whole part is `undefined`. */
export function usedFields({ calls, assignments, sent, framework }: Trace, part: Part): (string | undefined)[] {
  const args = calls
    .filter(({ node }) => !/^(?:console|log|logger)\./.test(pathOf(node.callee)?.join(".") ?? ""))
    .flatMap(({ node, frame }) =>
      [
        ...node.arguments,
        ...(is(node.callee, "MemberExpression") && node.arguments.some(isFunction) ? [node.callee.object] : []),
      ].map((each) => ({ node: each, frame })),
    );
  const stored = assignments
    .filter(({ node }) => is(node.left, "MemberExpression"))
    .map(({ node, frame }) => ({ node: node.right, frame }));
  const uses = [...args, ...stored, ...sent.flatMap(({ body }) => body ?? [])];
  return uses.flatMap((use) => inputIn(use, part, framework) ?? []).map(({ field }) => field);
}
