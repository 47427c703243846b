import type { Call } from "../../../source/syntax/nodes.js";
import { words } from "../../../source/text/phrases.js";
import { type Expression, type External, namesOf } from "../../values/value.js";
import { argumentAt, type Effect, REQUEST, RESPONSE } from "../handling/dialect.js";
import type { Part } from "../model.js";
import { statusNamed } from "../status-codes.js";
import type { Framework } from "./framework.js";

const CHAINABLE = words(`
  status code set setHeader header headers type contentType cookie setCookie clearCookie append location vary writeHead raw
  switchToHttp getResponse`);
const SETS_STATUS = words("status code writeHead");
const SENDS_DATA = words("json jsonp send");
const SENDS_FILE = words("sendFile download");
const SENDS_PAGE = words("redirect render view");

const inputs: Record<string, Part> = {
  "<request>body": "body",
  "<request>query": "query",
  "<request>params": "params",
};

function effectOfCall(callee: External, call: Expression<Call>): Effect | undefined {
  const names = namesOf(callee);
  const method = names.pop() ?? "";
  const isResponse = callee.origin === RESPONSE.origin || (callee.origin === REQUEST.origin && names.shift() === "res");
  if (!isResponse || !names.every((name) => CHAINABLE.has(name))) return undefined;
  const [first, second] = [argumentAt(call, 0), argumentAt(call, 1)];
  if (SETS_STATUS.has(method)) return { status: first ?? NaN };
  // Express 3 took the status beside the body, and a bare number as a status.
  if (SENDS_DATA.has(method) && second) return { status: NaN, send: { style: "chained" } };
  if (SENDS_DATA.has(method) || method === "end") return { send: { body: first, style: "chained" } };
  if (method === "sendStatus") return { status: first, send: { style: "chained" } };
  if (SENDS_FILE.has(method)) return { status: NaN, send: { style: "chained" } };
  if (SENDS_PAGE.has(method)) return { status: NaN, send: { style: "chained", isPage: true } };
  // @fastify/sensible has a method for each error status.
  const named = statusNamed(method);
  return named !== undefined && named >= 400 ? { status: named, send: { body: first, style: "thrown" } } : undefined;
}

/** The request and response of Node's server, as Express and Fastify extend them. */
export const nodeStyle: Pick<Framework, "inputs" | "effectOfCall" | "effectOfAssignment"> = {
  inputs,
  effectOfCall,
  effectOfAssignment: (target, status) =>
    target.origin === RESPONSE.origin && namesOf(target).at(-1) === "statusCode" ? { status } : undefined,
};
