import { EXCHANGES } from "../../source/libraries/exchanges.js";
import { lastNamesOf, rowFor } from "../../source/libraries/index.js";
import type { Role, Row } from "../../source/libraries/row.js";
import { type Call, is, nameOf, type Node, stringOf } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { argumentsOf, constantOf, evaluate, valueOf } from "./evaluate.js";
import { propertyOf } from "./members.js";
import { type Expression, type External, GLOBAL, trailOf, type Value } from "./value.js";

/** Whether a value comes from a package, by an access path that the table of libraries gives this role. */
export function hasRole(value: Value, role: Role): boolean {
  if (value.kind !== "external") return false;
  const row = rowFor(role, value.origin, trailOf(value));
  return row !== undefined && !isTurnedOff(row, value);
}

function isTurnedOff({ unless }: Row, { steps }: External): boolean {
  if (!unless) return false;
  const given = steps.flatMap((step) => ("call" in step ? argumentsOf(step.call).map(evaluate) : []));
  return Object.entries(unless).some(([name, off]) => given.some((each) => constantOf(propertyOf(each, name)) === off));
}

/** Whether a call sends an HTTP request, by where its callee comes from. */
export function isHttpCall({ node, frame }: Expression<Call>): boolean {
  const callee = valueOf(node.callee, frame);
  const isMadeWithNew = callee.kind === "external" && trailOf(callee) === "XMLHttpRequest";
  return is(node, "NewExpression") === isMadeWithNew && hasRole(callee, "sends HTTP");
}

/** The specifier and the name that an identifier is imported by, with no look at that module. A global is from `globalThis`. */
export function importOf(node: Node): { from: string; name: string } | undefined {
  if (!is(node, "Identifier")) return undefined;
  const declaration = bindingOf(node)?.node;
  if (!declaration) return { from: GLOBAL, name: node.name };
  return is(declaration, "ImportSpecifier") && is(declaration.parent, "ImportDeclaration")
    ? { from: declaration.parent.source.value, name: nameOf(declaration.imported) ?? "" }
    : undefined;
}

/** Whether a call ends a request by throwing, as Next.js's `redirect("/login")` does. */
export function throwsReply({ callee }: Call): boolean {
  const imported = importOf(callee);
  return imported !== undefined && rowFor("throws reply", imported.from, imported.name) !== undefined;
}

const MEMBER_READERS = new Set(EXCHANGES.flatMap((row) => (row.member === undefined ? [] : lastNamesOf(row))));

/** The members that a call reads from its first argument: `getHeader(event, "host")` gives `headers` and `host`. */
export function membersReadBy({ callee, arguments: args }: Call): string[] | undefined {
  const imported = is(callee, "Identifier") && MEMBER_READERS.has(callee.name) ? importOf(callee) : undefined;
  const member = imported && rowFor("reads member", imported.from, imported.name)?.member;
  return member === undefined ? undefined : [member, stringOf(args[1]) ?? []].flat();
}
