import { type Answer, isUnknown, type Unknown } from "../answer.js";
import type { Expression } from "../values/value.js";

/** A column that is held to given values, as by `fleetId = ?`. */
export interface Limit {
  column: string;
  value?: Expression | undefined;
  /** What stands before the column, as in `b.fleet_id`. */
  qualifier?: string | undefined;
  /** It is limited by way of another table. */
  isIndirect?: boolean | undefined;
}

/** What a filter says, in any library. Paths through the code are `any`, like the sides of an OR. */
export type Predicate =
  | Limit
  | { all: readonly Predicate[] }
  | { any: readonly Predicate[] }
  | { removed: string; from: Predicate }
  | { unread: Unknown; mayLimit?: ((column: string) => boolean) | undefined };

export const EVERY_ROW: Predicate = { all: [] };

export function unknownAt({ node, frame }: Expression, why: string): Unknown {
  return { at: { file: frame.source.name, range: node.range }, why };
}

export function unread(at: Expression, why: string, mayLimit?: (column: string) => boolean): Predicate {
  return { unread: unknownAt(at, why), mayLimit };
}

/** "yes" if one is, and "no" if all are. It asks no further than it must. */
export function someOf<T>(items: readonly T[], ask: (item: T) => Answer): Answer {
  return decide(items, ask, "yes");
}

export function everyOf<T>(items: readonly T[], ask: (item: T) => Answer): Answer {
  return decide(items, ask, "no");
}

function decide<T>(items: readonly T[], ask: (item: T) => Answer, decisive: "yes" | "no"): Answer {
  let doubt: Unknown | undefined;
  for (const item of items) {
    const answer = ask(item);
    if (answer === decisive) return answer;
    if (isUnknown(answer)) doubt ??= answer;
  }
  return doubt ?? (decisive === "yes" ? "no" : "yes");
}

/** Whether each branch has a limit that passes a test. `column` is the one that is asked about. */
export function onEveryBranch(predicate: Predicate, column: string, test: (limit: Limit) => Answer): Answer {
  // Paths share their beginnings, and would otherwise double with each `if`.
  const known = new Map<Predicate, Answer>();
  const judge = (part: Predicate): Answer => {
    const answer = known.get(part) ?? compute(part);
    known.set(part, answer);
    return answer;
  };
  const compute = (part: Predicate): Answer => {
    if ("all" in part) return someOf(part.all, judge);
    if ("any" in part) return everyOf(part.any, judge);
    if ("unread" in part) return part.mayLimit?.(column) === false ? "no" : part.unread;
    if ("column" in part) return test(part);
    return onEveryBranch(part.from, column, (limit) => (limit.column === part.removed ? "no" : test(limit)));
  };
  return judge(predicate);
}

/** The limits on any branch. */
export function limitsIn(predicate: Predicate): Limit[] {
  const parts = new Set([predicate]);
  for (const part of parts) {
    const inner = "all" in part ? part.all : "any" in part ? part.any : "from" in part ? [part.from] : [];
    for (const each of inner) parts.add(each);
  }
  return [...parts].filter((part) => "column" in part);
}
