import type { Call } from "../../../source/syntax/nodes.js";
import { METHODS, RARE_METHODS } from "../../../source/text/route-kinds.js";
import { argumentsOf } from "../../values/evaluate.js";
import { Frame } from "../../values/frame.js";
import type { Argument, Expression, FunctionValue } from "../../values/value.js";
import type { Dialect, Purpose } from "../handling/dialect.js";
import {
  type Declaration,
  type Entry,
  type PathArgument,
  type Router,
  type RouterView,
  splitPath,
  type Use,
} from "../routing/router.js";

export type Given = { path?: PathArgument; rest: Argument[] } & Pick<Use, "phase" | "runsFor">;

/** Where an adapter records what it finds. */
export interface Registry {
  /** All that has been recorded. It is complete once discovery is over. */
  readonly entries: readonly Entry[];
  route(view: RouterView, declaration: Declaration): void;
  /** `use(path, …)`: routers among the arguments are mounted, and the rest is middleware. */
  use(view: RouterView, args: Given, call: Expression): void;
  /** Something that is hung on an application, and so can be given to a route as `app.name`. */
  decorate(name: string, value: Argument): void;
  /** A function that gets requests, and belongs to no route. */
  handler(router: Router, handler: Argument | undefined, purpose: Purpose, call: Expression): void;
  /** A router that nothing is known to mount yet. */
  orphan(framework: Dialect, created: Expression | undefined, isApplication?: boolean): Router;
  child(parent: Router, path: PathArgument | undefined, call: Expression): Router;
  /** Calls a plugin with a router. */
  runWith(plugin: FunctionValue, router: Router, call: Expression, options?: Argument): void;
  /** Routes are declared here, and cannot be read. `why` completes "… because". */
  unread(call: Expression, why: string): void;
  /** The applications whose imports lead to a file, or else the only one there is. */
  applicationsUsing(name: string, framework: Framework): Router[];
}

/** All that the model knows of one framework: how it declares routes, and how its handlers speak. */
export interface Framework extends Dialect {
  /** The import specifiers that belong to it. */
  packages: RegExp;
  /** Text that shows a file to declare routes, where its code does not use the framework's name or a `Router`. */
  sign?: RegExp;
  /** Whether a file's text declares routes of its own, and gives other files nothing but those. */
  standsAlone?(text: string): boolean;
  /** Whether a value, whose last step made or typed it, is one of its routers. */
  routerKind?(trail: string, origin: string): "application" | "router" | undefined;
  /** Records a call of a router's method. */
  onCall?(view: RouterView, method: string, call: Expression<Call>, registry: Registry): void;
  /** What such a call returns, where that is not the router itself. */
  resultOf?(view: RouterView, method: string, call: Expression<Call>): RouterView | undefined;
  /** Records the routes that files declare by decorators. */
  discover?(modules: readonly Frame[], registry: Registry): void;
}

/** Whether a call on a router names an HTTP method. A rare one must have a path, as `router.bind(this)` does not. */
export function isMethodCall({ path }: RouterView, name: string, call: Expression<Call>): boolean {
  return (
    METHODS.has(name) || (RARE_METHODS.has(name) && (path ?? splitPath(argumentsOf(call), call).path) !== undefined)
  );
}
