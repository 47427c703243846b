import { type Call, nameOf } from "../../../source/syntax/nodes.js";
import { wordsOf } from "../../../source/text/casing.js";
import { words } from "../../../source/text/phrases.js";
import { valueOf } from "../../values/evaluate.js";
import type { Expression } from "../../values/value.js";

/** All that is ever taken from the name of a function. It counts only for code that cannot be read, and only as a whole word. */
const EVIDENCE = {
  validates: words("validate validated validation validator valid schema assert check ensure verify"),
  authenticates: words(`
    auth authn authz authenticate authenticated authentication authorize authorized authorization guard protect protected
    jwt bearer session login logged signed permission permissions admin role roles apikey`),
  looksUp: words("find count query select fetch load compare exists taken owner member match used available"),
};

/** `requireUser` and `verifyToken` authenticate, though neither word does alone. */
const DEMANDS = words("require requires ensure verify check validate assert current only");
const CALLER = words("user member owner token key secret signature");

/** `schema.parse` checks a value, where `parseDate` only converts one. */
const SCHEMA_METHODS = words("parse parseAsync safeParse safeParseAsync decode cast");

export function isNamedAs(role: keyof typeof EVIDENCE, name: string): boolean {
  if (role === "validates" && SCHEMA_METHODS.has(name)) return true;
  const parts = wordsOf(name);
  const demandsCaller = parts.some((word) => DEMANDS.has(word)) && parts.some((word) => CALLER.has(word));
  return parts.some((word) => EVIDENCE[role].has(word)) || (role === "authenticates" && demandsCaller);
}

/** Whether a call leads to code that cannot be read, and whose name says that it does this. */
export function callsUnread(role: keyof typeof EVIDENCE, { node, frame }: Expression<Call>): boolean {
  return isNamedAs(role, nameOf(node.callee) ?? "") && valueOf(node.callee, frame).kind !== "function";
}
