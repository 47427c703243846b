import { rowsAbout } from "../../source/libraries/index.js";
import { is, nameOf, stringOf } from "../../source/syntax/nodes.js";
import { type Answer, isUnknown } from "../answer.js";
import { hasRole } from "../values/roles.js";
import { type Argument, ANY_MEMBER, expressionOf } from "../values/value.js";
import { refusesStrangers } from "./handling/authentication.js";
import { isTakenAsBytes, isWritten } from "./handling/inputs.js";
import { isNamedAs } from "./handling/name-evidence.js";
import { exitOf, usedFields } from "./handling/uses.js";
import { type Checking, checksIn, isListed, TARGETS, useBefore } from "./handling/validation.js";
import type { Site, UncheckedRead } from "./model.js";
import {
  firstCallIn,
  isUnreadDecorator,
  nameOfStage,
  type Passage,
  type Stage,
  unreadCodeOf,
  unreadStage,
  writtenFor,
} from "./passage.js";
import { seenFrom, siteOf } from "./sites.js";

/** The first read of a part of the request that is not seen to be checked before its use. */
export function uncheckedReadOf({ at, middleware, handler }: Passage, checking: Checking): UncheckedRead | undefined {
  const [trace, { part }] = [handler.trace(), checking];
  const reads = trace.reads.filter((read) => read.part === part);
  const first = reads.find(({ node }) => !isWritten(node));
  if (!first || !trace.main || reads.some(({ node }) => isTakenAsBytes(node))) return undefined;
  const checks = checksIn(trace, checking);
  const early = checks.length > 0 ? useBefore(checks, trace, part) : undefined;
  if (checks.length > 0 && !early) return undefined;

  const unread = [...middleware, handler].map((stage) => byPackageOrName(stage, checking, at));
  if (unread.includes("yes") || middleware.some((stage) => checksFor(handler, stage, checking))) return undefined;
  const isCutShort = [handler, ...middleware].some((stage) => !stage.isShared && stage.trace().isCutShort);
  const place = siteOf(seenFrom(trace.main, early ?? first) ?? first);
  const unknown =
    unread.find(isUnknown) ??
    exitOf(trace, part) ??
    (isCutShort ? { at: place, why: "its code is too long to follow to the end" } : undefined);
  return { at: place, unknown };
}

/** Whether middleware of the project's checks the input that a handler goes on to use. */
function checksFor(handler: Stage, { trace: follow, isShared }: Stage, checking: Checking): boolean {
  const [trace, { part }] = [follow(), checking];
  const reads = trace.reads.filter((read) => read.part === part);
  // Middleware for every route knows no route's fields, unless it is given their schemas.
  if (isShared) return reads.length > 0 && checksIn(trace, { ...checking, schemaOnly: true }).length > 0;
  if (checksIn(trace, checking).length === 0) return false;
  const examined = reads.flatMap(({ field }) => field ?? []);
  const isAboutAll = examined.length === 0 || ("name" in ANY_MEMBER && examined.includes(ANY_MEMBER.name));
  const used = usedFields(handler.trace(), part);
  if (isAboutAll || used.some((field) => field !== undefined && examined.includes(field))) return true;
  // It has looked at other fields, such as a page's size. A guard that takes its token from the body vouches for no more.
  const hasSchema = checksIn(trace, { ...checking, schemaOnly: true }).length > 0;
  return (hasSchema || used.includes(undefined)) && !refusesStrangers(trace);
}

/** What can be said of a stage from the settings, or where it is not the project's own readable code. */
function byPackageOrName({ given, isShared, trace }: Stage, { part, validators }: Checking, route: Site): Answer {
  const [written, frame] = [writtenFor(given), expressionOf(given)?.frame];
  const [call, name] = [firstCallIn(written), nameOfStage(given)];
  if (written && frame && isListed({ node: call ?? written, frame }, validators)) return "yes";
  if (is(expressionOf(given)?.node, "Decorator")) return decoratorChecks(given, part) ? "yes" : "no";
  const code = unreadCodeOf(given);
  // A validator that names its target, as in `zValidator("query", …)` or `query("page")`, checks only that.
  const target = call && (TARGETS[name] ?? TARGETS[stringOf(call.arguments[0]) ?? ""]);
  if (!code || (target && target !== part)) return "no";
  if (hasRole(code, "validates")) return "yes";
  if (code.kind === "external" && rowsAbout(code.origin).length > 0) return "no";
  if (isShared && code.kind === "unknown") return "no";
  // `validateToken` is about the caller, and `validators.login` about a body.
  const [owner, last] = [name.split(".").slice(0, -1).join(" "), name.split(".").at(-1) ?? ""];
  if (isNamedAs("validates", owner) || (isNamedAs("validates", last) && !isNamedAs("authenticates", last)))
    return "yes";
  return code.kind === "unknown" && !isNamedAs("authenticates", name) && !trace().main
    ? unreadStage(given, route)
    : "no";
}

/** An interceptor is not followed, and a decorator that is told to look in the body has a guard behind it that does. */
function decoratorChecks(given: Argument, part: Checking["part"]): boolean {
  const [name, args] = [nameOfStage(given), firstCallIn(writtenFor(given))?.arguments ?? []];
  if (args.slice(1).some((each) => TARGETS[stringOf(each) ?? ""] === part)) return true;
  const names =
    name === "UseInterceptors" ? args.map((each) => nameOf(each) ?? "") : isUnreadDecorator(given) ? [name] : [];
  return names.some((each) => isNamedAs("validates", each) && !isNamedAs("authenticates", each));
}
