import type { Datum } from "../../source/syntax/datum.js";
import { capitalize } from "../../source/text/casing.js";
import { WAS_REMOVED, type Change } from "../../models/change.js";

/** The day from which something may go, in milliseconds. It is not a number where the date cannot be read. */
function sunsetOf(definition: Datum): number | undefined {
  const text = definition.get("x-sunset")?.text;
  return text === undefined ? undefined : Date.parse(text);
}

/** An operation that is gone. Once its clients have had the notice that it promised, that only advises. */
export function removalOf(operation: Datum, name: string): Change {
  const [at, side, sunset] = [operation.site, "before" as const, sunsetOf(operation)];
  if (operation.get("deprecated")?.content !== true) return { at, side, message: `${name} ${WAS_REMOVED}` };
  return sunset === undefined || sunset <= Date.now()
    ? {
        at,
        side,
        message: `${name} was removed after it was deprecated. Check that its clients have moved.`,
        isUnsure: true,
      }
    : { at, side, message: `${name} was removed before its \`x-sunset\`. Restore it until then.` };
}

/** Changes to how long an operation or a parameter is promised to stay. */
export function promiseChanges(old: Datum, current: Datum, at: Datum, name: string): Change[] {
  const [was, now] = [sunsetOf(old), sunsetOf(current)];
  const isSooner =
    was !== undefined &&
    current.get("deprecated")?.content === true &&
    !Object.is(was, now) &&
    !(now !== undefined && now >= was);
  const [from, to] = [old, current].map((each) => each.get("x-stability-level")?.text ?? "stable");
  const says = [
    ...(isSooner ? ["may now go before the day that its `x-sunset` promised"] : []),
    ...(from !== to && to !== "stable" ? [`is now marked as ${to ?? ""}, not ${from ?? ""}`] : []),
  ];
  return says.map((what) => ({
    at: at.site,
    side: "after",
    message: `${capitalize(name)} ${what}. Check that its clients know.`,
    isUnsure: true,
  }));
}
