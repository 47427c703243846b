import { ancestorsOf, is, isFunction, keyOf, type Node } from "../../../source/syntax/nodes.js";
import { constantOf, evaluate, textOf } from "../../values/evaluate.js";
import { elementsOf } from "../../values/members.js";
import { findIngredient, originsOf } from "../../values/origins.js";
import { type Expression, isCaught, namesOf, trailOf } from "../../values/value.js";
import { callsLeadingTo } from "../sites.js";
import { statusesOf, statusNamed } from "../status-codes.js";
import { propertiesIn } from "./bodies.js";

export interface Evidence {
  /** What marks the body as a failure. */
  mark: Expression;
  code?: number;
  codeAt?: Expression;
  /** The body holds nothing but the failure. */
  isBare: boolean;
}

const FLAG = /^(?:success|succeeded|isSuccess|ok|status)$/;
const ERROR = /^(?:errors?|err|error_?(?:message|msg))$/i;
const CODE = /^(?:code|status|status_?code|http_?(?:code|status)|err(?:or)?_?code|errno)$/i;
const FAILED_STATUS = /^(?:err(?:or)?|fail(?:ed|ure)?|false|ko|nok)$/i;
/** What a probe finds out about something else. Its "no" comes with a reason, and is no failure of the request. */
const PROBED = /^(?:is_?)?(?:valid|available|accessible|reachable|connected|healthy|online|installed)$/i;
const MESSAGE = /^(?:message|msg|reason|detail)$/i;
const ENVELOPE = new RegExp(
  [FLAG, ERROR, CODE, MESSAGE, /^(?:details|stack|timestamp|path|request_?id|type|title|result)$/]
    .map(({ source }) => source)
    .join("|"),
  "i",
);

const FAILURE_WORDS = new RegExp(
  [
    String.raw`\b(?:error|failed|failure|unauthori[sz]ed|forbidden|denied|invalid|incorrect|wrong|unable to|cannot|bad request)\b`,
    // With no subject before it, "do not" gives an order.
    String.raw`\b(?:could|can|does|did|(?<=\w )do) ?n[o']?t\b|\bnot (?:\w+ )?(?:found|exist|allowed|authori[sz]ed|authenticated|valid|permitted|updated|created|deleted|saved)\b`,
    String.raw`^no (?:such\b|(?:\w+ ){1,2}(?:was |were )?(?:found|sent|provided|given|uploaded)\b)|^missing\b(?!.*\b(?:completed|finished|synced|updated|added|created|imported|restored|fixed)\W*$)|\b(?:is|are) (?:required|missing)\b|\balready (?:exists?|taken|in use|registered)\b`,
    "错误|失败|异常|不存在|已存在|已经存在|不能|不合法|无效|没有登录|未登录|无权|エラー|失敗|실패|오류|ошибк|não encontrad|no encontrad|introuvable|erreur|fehler|inválid|gagal",
  ].join("|"),
  "i",
);
const SUCCESS_WORDS =
  /succe?ss|\bif (?:an?|the|that|this|your)\b|\bno errors?\b|\b(?:logged|reported|recorded|received|cleared|ignored|skipped|welcome)\b|\bbut\b|成功|可以/i;

/** Whether one body, sent from `sender`, says that the request failed. */
export function failureIn(body: Expression, sender: Expression): Evidence | undefined {
  const made = evaluate(body);
  // NestJS sends an exception that is returned as it would any object.
  if (made.kind === "external" && made.origin === "@nestjs/common" && trailOf(made).endsWith("Exception()"))
    return { mark: body, code: statusNamed(namesOf(made)[0] ?? ""), isBare: true };
  const properties = propertiesIn(body);
  if (!properties) return saysFailure(body, sender) ? { mark: body, isBare: true } : undefined;
  // What is assigned to an object after its literal may depend on anything.
  const entries = [...properties.known].filter(
    ([, { node }]) => is(node.parent, "Property") || is(body.node, "NewExpression"),
  );
  const named = (pattern: RegExp): Expression[] =>
    entries.filter(([name]) => pattern.test(name)).map(([, value]) => value);
  if (properties.known.has("jsonrpc") || named(FLAG).some((value) => constantOf(value) === true)) return undefined;
  if (
    entries.length < properties.known.size &&
    [...properties.known].some(([name, value]) => ENVELOPE.test(name) && !entries.some(([, each]) => each === value))
  )
    return undefined;

  const isBare =
    properties.rest.length === 0 &&
    [...properties.known].every(([name, value]) => ENVELOPE.test(name) || isEmpty(value));
  // `code: "NOT_FOUND"` is a status beside a reason. Alone, or as `status: "LOCKED"`, it may be the state of a thing.
  const codesOf = (value: Expression): number[] => {
    const mayBeWord = named(MESSAGE).length > 0 && value !== properties.known.get("status");
    const byName = mayBeWord ? statusNamed(textOf(value) ?? "") : undefined;
    return byName === undefined ? statusesOf(value) : [byName];
  };
  const codeAt = named(CODE).find((value) => codesOf(value).every((code) => code >= 400 && code < 600));
  const [code, otherCode] = codeAt ? codesOf(codeAt) : [];
  const saysOk = named(CODE).some(
    (value) =>
      statusesOf(value).every((each) => each >= 200 && each < 300) ||
      /^(?:ok|success)$/i.test(String(constantOf(value))),
  );
  // A status in words of the route's own, such as "taken" or "pending", is its answer.
  const isVerdict = named(/^status$/).some(
    (value) => !FAILED_STATUS.test(textOf(value) ?? "error") && Number.isNaN(Number(textOf(value))),
  );
  // `{ status: false }` with no word of why answers a question, such as whether anyone is logged in.
  const isPlainNo =
    properties.known.size === 1 &&
    named(/^status$/).some((value) => constantOf(value) === false) &&
    !catchAround(sender);
  if ((isVerdict || isPlainNo || named(PROBED).some((value) => constantOf(value) === false)) && !codeAt)
    return undefined;
  const mark =
    named(/^(?:success|succeeded|isSuccess|ok)$/).find((value) => constantOf(value) === false) ??
    (isBare || named(MESSAGE).length > 0 ? codeAt : undefined) ??
    named(ERROR).find((value) => holdsError(value, isBare && !saysOk && !properties.known.has("data"))) ??
    (isBare
      ? named(/^(?:status|result|type)$/).find((value) => FAILED_STATUS.test(String(constantOf(value))))
      : undefined) ??
    (isBare && !saysOk ? named(MESSAGE).find((value) => saysFailure(value, sender)) : undefined);
  return mark && { mark: originsOf(mark)[0] ?? mark, code: otherCode === undefined ? code : undefined, codeAt, isBare };
}

function isEmpty(expression: Expression): boolean {
  // What a call makes is data, and following it would parse its file.
  if (is(expression.node, "CallExpression", "AwaitExpression")) return false;
  const value = evaluate(expression);
  return value.kind === "constant" && (value.value == null || value.value === "");
}

/** Beside data, an `error` of unknown value is most likely null. Alone, it is not. */
function holdsError(field: Expression, isAlone: boolean): boolean {
  return originsOf(field).every((origin) => {
    const value = evaluate(origin);
    if (value.kind === "constant")
      return typeof value.value === "number" ? isAlone && value.value !== 0 : Boolean(value.value);
    if (value.kind === "array") return isAlone && (elementsOf(value)?.length ?? 0) > 0;
    return isAlone || is(origin.node, "TemplateLiteral") || carriesCaught(origin);
  });
}

function saysFailure(text: Expression, sender: Expression): boolean {
  return originsOf(text).every((origin) => {
    const { node } = origin;
    const written = is(node, "TemplateLiteral")
      ? node.quasis.map(({ value }) => value.raw).join(" x ")
      : constantOf(is(node, "BinaryExpression") ? { ...origin, node: node.left } : origin);
    if (carriesCaught(origin)) return true;
    if (typeof written !== "string" || written.length > 200 || written.includes("<") || SUCCESS_WORDS.test(written))
      return false;
    return (
      FAILURE_WORDS.test(written) ||
      (catchAround(sender) !== undefined && /\S\s+\S/.test(written) && !/^[\s!-~]*$/.test(written))
    );
  });
}

function carriesCaught(expression: Expression): boolean {
  const isOfError = (part: Expression): boolean => {
    const value = evaluate(part);
    return isCaught(value) && !/^(?:path|url|data|id)\b/.test(trailOf(value));
  };
  return (
    findIngredient(expression, isOfError, ({ node }) => !is(node, "ArrayExpression", "ObjectExpression")) !== undefined
  );
}

/** The `catch` block or rejection callback that an expression runs in, and the expression or call that stands there. */
export function catchAround(expression: Expression): { handler: Node; inner: Node } | undefined {
  for (const { node } of callsLeadingTo(expression)) {
    const boundary = ancestorsOf(node).find((each) => is(each, "CatchClause") || isFunction(each));
    const isRejection =
      isFunction(boundary) && is(boundary.parent, "CallExpression") && keyOf(boundary.parent.callee) === "catch";
    if (boundary && (isRejection || is(boundary, "CatchClause"))) return { handler: boundary, inner: node };
  }
  return undefined;
}
