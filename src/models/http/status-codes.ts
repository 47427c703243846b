import type * as Http from "node:http";
import { lazy, load } from "../../package.js";
import { is, nameOf } from "../../source/syntax/nodes.js";
import { toCase } from "../../source/text/casing.js";
import { constantOf } from "../values/evaluate.js";
import { originsOf } from "../values/origins.js";
import type { Expression } from "../values/value.js";

const BY_NAME = lazy(() => {
  const { STATUS_CODES } = load("node:http") as typeof Http;
  const standard = Object.entries(STATUS_CODES).map(
    ([code, phrase = ""]) => [toCase(phrase, "UPPER_CASE"), Number(code)] as const,
  );
  return new Map([...standard, ["UNPROCESSABLE_ENTITY", 422], ["PAYLOAD_TOO_LARGE", 413]]);
});

/** 404 for `NOT_FOUND`, `notFound` or `NotFoundException`. */
export function statusNamed(name: string): number | undefined {
  return BY_NAME().get(toCase(name.replace(/Exception$|^HTTP_STATUS_/, ""), "UPPER_CASE"));
}

export function nameOfStatus(status: number): string | undefined {
  return [...BY_NAME()].find(([, code]) => code === status)?.[0];
}

/** The statuses that an expression can be. `NaN` stands for one that is not known. */
export function statusesOf(expression: Expression): number[] {
  return originsOf(expression).map((origin) => {
    const value = constantOf(origin);
    if (typeof value === "number" || typeof value === "string") return Number(value);
    // The constants of http-status and its like are not read, but their names are standard.
    const name = is(origin.node, "Identifier", "MemberExpression") ? (nameOf(origin.node) ?? "") : "";
    return (/^[A-Z_]+$/.test(name) ? statusNamed(name) : undefined) ?? NaN;
  });
}
