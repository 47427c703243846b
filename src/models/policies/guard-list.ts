import { type Call, is, unwrap } from "../../source/syntax/nodes.js";
import { Tree } from "../../source/syntax/tree.js";
import { isWholeRequest } from "../http/handling/exchange.js";
import { type Certainty, isCallOf, isNamed } from "../values/code-names.js";
import { calleeOf } from "../values/database.js";
import { argumentsOf, constantOf, evaluate } from "../values/evaluate.js";
import { type Argument, type Expression, expressionOf, lastCallOf } from "../values/value.js";
import { type CodeName, readName } from "../values/written-names.js";
import { decorationKeyOf, spellingsOf } from "./stages.js";
import { calleeName } from "./verdict.js";

export const MAY_BE_GUARD = "it cannot be told whether this is the guard";

/** The guards that an article asks for, in order. A count of those that have been passed says which is next. */
export class GuardList {
  constructor(
    readonly names: readonly string[],
    /** What members of a Fastify application stand for. */
    private readonly decorations: ReadonlyMap<string, Argument>,
  ) {}

  isDone(passed: number): boolean {
    return passed >= this.names.length;
  }

  isNext(passed: number, given: Argument, certainty: Certainty = "must"): boolean {
    const name = this.names[passed];
    if (name === undefined) return false;
    return this.#isDecoration(name, given) || spellingsOf(given).some((each) => isNamed(name, each, certainty));
  }

  /** The count after middleware that goes by any of these names. */
  passedAfter(before: number, spellings: readonly Argument[]): number {
    let passed = before;
    while (spellings.some((each) => this.isNext(passed, each))) passed++;
    return passed;
  }

  passedAfterCall(before: number, call: Expression<Call>): number {
    const isIt = (name: string | undefined): boolean =>
      name !== undefined && (isCallOf(name, call) || this.#isDecoration(name, calleeOf(call)));
    let passed = before;
    while (isIt(this.names[passed])) passed++;
    return passed;
  }

  /** Why a call that is not seen to be the next guard may pass it all the same. */
  doubtAbout(passed: number, call: Expression<Call>): string | undefined {
    const name = this.names[passed];
    if (name === undefined) return undefined;
    const [{ kind }, args] = [evaluate(calleeOf(call)), argumentsOf(call)];
    if (kind === "unknown" && args.map(evaluate).some(isWholeRequest))
      return `${calleeName(call)} is given the request, and cannot be read`;
    const isGuard = (each: Argument): boolean =>
      "node" in each && is(unwrap(each.node), "Identifier", "MemberExpression") && this.isNext(passed, each);
    const isFunction = (each: Argument): boolean => evaluate(each).kind === "function";
    if (kind !== "function" && args.some((each) => isFunction(each) && isGuard(each)))
      return `${calleeName(call)} is given the guard, and cannot be read`;
    return isCallOf(name, call, "may") ? MAY_BE_GUARD : undefined;
  }

  /** Whether the next guard is written anywhere in an expression. */
  isWrittenIn(passed: number, given: Argument): boolean {
    const written = expressionOf(given);
    const nodes = written
      ? Tree.of(written.node).within(written.node, "Identifier", "MemberExpression", "CallExpression")
      : [];
    return written !== undefined && nodes.some((node) => this.isNext(passed, { ...written, node }));
  }

  /** The function that `app.authenticate` was decorated with, or else what is given. */
  resolved(given: Argument): Argument {
    return this.decorations.get(decorationKeyOf(given) ?? "") ?? given;
  }

  /** Fastify's `app.authenticate` goes by the name that `decorate` gave it, and by that of its function. */
  #isDecoration(name: string, given: Argument): boolean {
    // A decoration may make middleware, as in `app.hasRole("admin")`.
    const made = lastCallOf(evaluate(given));
    const key = decorationKeyOf(made ? calleeOf(made) : given);
    if (key === undefined) return false;
    const [decoration, args] = [this.decorations.get(key), made ? argumentsOf(made) : []];
    const isKey = (each: CodeName): boolean =>
      "path" in each && each.path.join(".") === key && each.args.every((arg, at) => constantOf(args[at]) === arg);
    return (
      readName(name).some(isKey) ||
      (decoration !== undefined && spellingsOf(decoration).some((each) => isNamed(name, each)))
    );
  }
}
