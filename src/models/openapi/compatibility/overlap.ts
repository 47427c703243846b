import type { Alternative, Kind } from "./alternative.js";
import type { Constraint } from "./constraint.js";
import { Fields } from "./fields.js";
import type { Flow } from "./gap.js";
import { admits, haveNoCommonSize, valuesOf } from "./scalars.js";

/** A tag lies at the top of an object, or just below. */
const MOST_DEPTH = 2;

/** Whether it is plain that no value of a kind satisfies both. */
export function areApart(one: Alternative, other: Alternative, kind: Kind, flow: Flow, depth = 0): boolean {
  if (!one.kinds.includes(kind) || !other.kinds.includes(kind) || haveNoCommonSize(one, other, kind)) return true;
  const values = valuesOf(one, kind) ?? valuesOf(other, kind);
  if (values) return values.every((value) => admits(one, value) === false || admits(other, value) === false);
  if (kind !== "object" || depth === MOST_DEPTH) return false;
  const [own, others] = [Fields.of(one, flow), Fields.of(other, flow)];
  return [...own.required, ...others.required].some((name) =>
    shareNothing(own.field(name), others.field(name), flow, depth + 1),
  );
}

function shareNothing(
  { alternatives: ones }: Constraint,
  { alternatives: others }: Constraint,
  flow: Flow,
  depth: number,
): boolean {
  return (
    ones?.every((one) =>
      others?.every((other) => one.kinds.every((kind) => areApart(one, other, kind, flow, depth))),
    ) ?? false
  );
}

/** Whether an object would need a field that `one` does not tell of, to satisfy `other` too. */
export function needsUnnamedField(one: Alternative, other: Alternative, flow: Flow): boolean {
  const own = Fields.of(one, flow);
  return !own.describesOthers && [...Fields.of(other, flow).required].some((name) => !own.named.has(name));
}
