import { oncePer } from "../../../package.js";
import { enter, evaluate, resultOf } from "../../values/evaluate.js";
import { memberOf, propertyOf } from "../../values/members.js";
import type { Argument, ClassValue, Value } from "../../values/value.js";

/** The methods of a guard that are given the request's context. Passport's base class calls the second. */
export const GUARD_METHODS = ["canActivate", "getRequest"];

const methodsOf = oncePer((of: ClassValue): Value[] =>
  [...GUARD_METHODS, "use"]
    .map((name) => memberOf({ kind: "instance", of, args: [] }, name))
    .filter(({ kind }) => kind === "function"),
);

/** Guards and middleware, each given as a class, an instance or a provider, with the code that the project's own run. */
export function withMethods(guards: readonly Argument[]): Argument[] {
  return guards.flatMap((guard) => {
    const given = evaluate(guard);
    const value = providedBy(given);
    const type = value.kind === "instance" ? value.of : value;
    return [value === given ? guard : value, ...(type.kind === "class" ? methodsOf(type) : [])];
  });
}

export function providedBy(value: Value): Value {
  if (value.kind !== "object") return value;
  const given = evaluate(
    propertyOf(value, "useClass") ?? propertyOf(value, "useExisting") ?? propertyOf(value, "useFactory"),
  );
  return given.kind === "function" ? resultOf(enter(given, [])) : given;
}
