import { is, keyOf } from "../../source/syntax/nodes.js";
import { type Answer, isUnknown } from "../answer.js";
import { hasRole } from "../values/roles.js";
import { rowsAbout } from "../../source/libraries/index.js";
import { type Argument, GLOBAL, namesOf } from "../values/value.js";
import { doubtAbout, forbids, refusesStrangers, reliesOnCaller } from "./handling/authentication.js";
import { isNamedAs } from "./handling/name-evidence.js";
import type { Site } from "./model.js";
import {
  isUnreadDecorator,
  nameOfStage,
  type Passage,
  type Stage,
  unreadCodeOf,
  unreadStage,
  writtenFor,
} from "./passage.js";
import { siteOf } from "./sites.js";

/** Whether anything that a request passes can refuse it for who is calling. */
export function authenticationOf(passage: Passage): Answer {
  const { at, middleware, handler } = passage;
  const stages = [...middleware, handler];
  // Telling a package's guard takes no reading, and a route's own middleware is the likeliest guard.
  const unread = stages
    .map((stage) => byPackageOrName(stage, at))
    .map((answer, index) =>
      isUnknown(answer) && stages[index] === handler ? { at, why: "its handler cannot be read" } : answer,
    );
  const ordered = stages.toSorted((a, b) => Number(a.isShared) - Number(b.isShared));
  if (unread.includes("yes") || ordered.some((stage) => refusesStrangers(stage.trace()))) return "yes";
  if (stages.some((stage) => !stage.isShared && forbids(stage.trace()))) return "yes";

  const doubts = [...unread, ...stages.map((stage) => doubtAbout(stage.trace())), passage.unseen()];
  const reliance = reliesOnCaller(handler.trace());
  return (
    doubts.find(isUnknown) ??
    (reliance ? { at: siteOf(reliance), why: "its handler counts on a known caller, and no guard was seen" } : "no")
  );
}

export function isGuard(stage: Stage, route: Site): boolean {
  return byPackageOrName(stage, route) === "yes" || refusesStrangers(stage.trace());
}

/** What can be said of a stage that is not the project's own readable code. */
function byPackageOrName({ given, isShared, trace }: Stage, route: Site): Answer {
  const code = unreadCodeOf(given);
  // Koa's `other.routes()` is a router that is mounted beside this one, and what guards it guards only its own routes.
  const written = writtenFor(given);
  if (!code || (is(written, "CallExpression") && keyOf(written.callee) === "routes")) return "no";
  if (hasRole(code, "authenticates")) return "yes";
  if (hasRole(code, "wraps") && trace().main) return "no";
  const specifier = code.kind === "external" ? code.origin : undefined;
  const isKnown = hasRole(code, "lets all pass") || hasRole(code, "validates");
  // A row that does not fit is a guard whose options let strangers in.
  if (isKnown || rowsAbout(specifier ?? "").some(({ role, unless }) => role === "authenticates" && unless)) return "no";
  const names = [nameOfStage(given), ...(code.kind === "external" ? [code.origin, ...namesOf(code)] : [])];
  if (isDecorator(given))
    return isUnreadDecorator(given) && isNamedAs("authenticates", nameOfStage(given)) ? "yes" : "no";
  if (names.some((name) => isNamedAs("authenticates", name))) return "yes";
  // A package for all routes says in its name what it is for. A wrapper that was seen through is judged by what it wraps.
  const isPackage = specifier !== undefined && specifier !== GLOBAL;
  return (isShared && isPackage) || (isPackage && trace().main) ? "no" : unreadStage(given, route);
}

/** NestJS lists the guards of a decorator beside it. */
function isDecorator(given: Argument): boolean {
  return "node" in given && "origin" in given;
}
