import { isBuiltin } from "node:module";
import { oncePer } from "../../../package.js";
import { type Call, enclosing, is, keyOf, nameOf, pathOf, stringOf } from "../../../source/syntax/nodes.js";
import { wordsOf } from "../../../source/text/casing.js";
import { contains } from "../../../source/text/lines.js";
import { isNamed } from "../../values/code-names.js";
import { queryOf, WRITES } from "../../values/database.js";
import { valueOf } from "../../values/evaluate.js";
import { hasRole } from "../../values/roles.js";
import { type Expression, GLOBAL, namesOf, UNKNOWN, type Value } from "../../values/value.js";
import type { Part } from "../model.js";
import { firstCallIn } from "../passage.js";
import { isGiven } from "./dialect.js";
import { isWholeRequest } from "./exchange.js";
import { guardsIn } from "./guards.js";
import { inputIn, isWholePart, readOf } from "./inputs.js";
import { callsUnread, isNamedAs } from "./name-evidence.js";
import { causesOf, refusalsIn } from "./refusals.js";
import type { Trace } from "./trace.js";

export interface Checking {
  part: Part;
  /** The team's own validators, from its settings. */
  validators: readonly string[];
  schemaOnly: boolean;
}

/** The part of a request that each validator's word for it stands for. */
export const TARGETS: Record<string, Part | "other" | undefined> = {
  json: "body",
  form: "body",
  body: "body",
  query: "query",
  param: "params",
  header: "other",
  cookie: "other",
};

const checksByQuestion = oncePer<Trace, Map<string, Expression[]>>(() => new Map());

/** The steps of a trace that put a part of the request through a schema or, unless only that counts, a guard. */
export function checksIn(trace: Trace, checking: Checking): Expression[] {
  // Shared middleware is asked once for every route behind it.
  const [known, key] = [checksByQuestion(trace), JSON.stringify(checking)];
  const checks = known.get(key) ?? [
    ...trace.calls.filter((call) => isSchemaCall(call, trace, checking)),
    ...(checking.schemaOnly ? [] : guardsIn(trace, checking.part)),
  ];
  known.set(key, checks);
  return checks;
}

/** A call that stores all of a part, or acts on it and gives nothing back, before any of the checks has run. */
export function useBefore(checks: readonly Expression[], trace: Trace, part: Part): Expression | undefined {
  const first = trace.steps.findIndex((step) => checks.includes(step));
  const earlier = new Set(trace.steps.slice(0, Math.max(first, 0)));
  return trace.calls.find((call) => {
    const { node, frame } = call;
    if (!earlier.has(call) || !node.arguments.some((each) => isWholePart({ node: each, frame }, part, trace.framework)))
      return false;
    const callee = valueOf(node.callee, frame);
    const isForEffect = is(node.parent, "AwaitExpression") && is(node.parent.parent, "ExpressionStatement");
    return WRITES.has(queryOf(call) ?? "") || (isForEffect && callee.kind === "external" && !hasRole(callee, "logs"));
  });
}

/** A listed object stands for its methods. A method of what cannot be read has only the name that it is called by. */
export function isListed(code: Expression, validators: readonly string[]): boolean {
  const callee = is(code.node, "CallExpression") ? code.node.callee : code.node;
  const isCalledSo = (name: string): boolean =>
    `.${pathOf(callee)?.join(".") ?? ""}`.endsWith(`.${name}`) && valueOf(callee, code.frame).kind !== "function";
  return validators.some((name) => isNamed(name, code) || isNamed(`${name}.*`, code) || isCalledSo(name));
}

function isSchemaCall(call: Expression<Call>, trace: Trace, { part, validators }: Checking): boolean {
  const [{ node, frame }, { framework }] = [call, trace];
  if (isListed(call, validators)) return true;
  const args = node.arguments.map((each) => ({ node: each, frame }));
  const takesAll = (): boolean => args.some((each) => isWholePart(each, part, framework));
  const takesInput = args.some((each) => inputIn(each, part, framework) ?? isWholeRequest(valueOf(each.node, frame)));
  // Following a callee may parse a file, so one that is not given the input must first look like a validator.
  if (!takesInput && !isNamedAs("validates", nameOf(node.callee) ?? "")) return false;
  const callee = valueOf(node.callee, frame);
  // The project's own function is judged by what it does.
  if (callee.kind === "function" || hasRole(callee, "accepts anything")) return false;
  // An input may have been copied in a way that was not followed, but a schema that is given another part checks that.
  const mayTakeInput = takesInput || !args.some((each) => readOf(valueOf(each.node, frame), framework));
  if (hasRole(callee, "validates")) return mayTakeInput;
  // A signed token or body is what its signer made, and a protocol's message is its library's to check.
  if (hasRole(callee, "authenticates")) return takesInput;
  if (takesAll() && (hasRole(callee, "speaks protocol") || isDecoding(call, trace))) return true;
  if (storesBySchema(call)) return takesInput;
  if (!callsUnread("validates", call) || onlyConverts(callee)) return false;
  // Middleware has put a validator on the request, as in `c.req.valid("json")`.
  if (isGiven(callee))
    return !readOf(callee, framework) && (TARGETS[stringOf(node.arguments[0]) ?? ""] ?? part) === part;
  return (
    takesInput ||
    (mayTakeInput && (pathOf(node.callee) ?? []).slice(0, -1).some((name) => isNamedAs("validates", name)))
  );
}

/** `JSON.parse`, `url.parse` and their like take any text of their format. */
function onlyConverts(callee: Value): boolean {
  if (callee.kind !== "external") return false;
  if (callee.origin === GLOBAL) return (namesOf(callee)[0] ?? "") in globalThis;
  return (isBuiltin(callee.origin) && !callee.origin.startsWith("assert")) || hasRole(callee, "converts");
}

/** A package's call that waits for nothing, and whose failure is answered with a 400 or a 422, or is caught for it alone and refused. */
function isDecoding({ node, frame }: Expression<Call>, trace: Trace): boolean {
  const callee = valueOf(node.callee, frame);
  if (callee.kind !== "external" || callee.origin === GLOBAL || isGiven(callee) || onlyConverts(callee)) return false;
  const isKept = is(node.parent, "VariableDeclarator", "AssignmentExpression");
  if (!isKept || queryOf({ node, frame }) !== undefined || is(node, "NewExpression")) return false;
  const attempt = enclosing(node, "TryStatement");
  const isAlone = attempt?.block.body.every(
    (each) => is(each, "ExpressionStatement") && is(each.expression, "AssignmentExpression"),
  );
  const throws = isAlone && attempt?.handler ? frame.source.tree.within(attempt.handler, "ThrowStatement") : [];
  return (
    throws.length > 0 ||
    refusalsIn(trace)
      .filter(({ statuses }) => statuses.includes(400) || statuses.includes(422))
      .flatMap(causesOf)
      .some(
        (cause) => cause.frame === frame && is(cause.node, "BlockStatement") && contains(cause.node.range, node.range),
      )
  );
}

/** Objection checks what is written through a model against its `jsonSchema`. */
function storesBySchema({ node, frame }: Expression<Call>): boolean {
  const start = firstCallIn(node)?.callee;
  const model = is(start, "MemberExpression") && keyOf(start) === "query" ? valueOf(start.object, frame) : UNKNOWN;
  const writes = ["insert", "update", "patch", "upsert"].includes(wordsOf(keyOf(node.callee) ?? "")[0] ?? "");
  return writes && model.kind === "class" && model.node.body.body.some((member) => keyOf(member) === "jsonSchema");
}
