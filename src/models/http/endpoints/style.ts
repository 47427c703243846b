import type { Project } from "../../../source/project/project.js";
import type { Frame } from "../../values/frame.js";
import type { Argument, Expression } from "../../values/value.js";
import type { Registry } from "../frameworks/framework.js";
import type { Dialect } from "../handling/dialect.js";
import type { Declaration, Hook, PathArgument } from "../routing/router.js";
import { siteOf } from "../sites.js";

/** A way to declare endpoints with no router: by a file's place, by a directive or a builder, or as a bare handler. */
export interface EndpointStyle {
  name: string;
  /** Text that each of its files has, all of it. With none, a file is its own by its place alone. */
  signs?: RegExp[];
  /** Whether a file holds its endpoints or hooks. With none, the signs decide. */
  owns?(project: Project, name: string): boolean;
  /** Records the endpoints of one of its files. */
  declare(frame: Frame, registry: Registry): void;
  /** The path that a file serves by its place. */
  pathOf?(project: Project, name: string): string | undefined;
  /** What the framework runs before the endpoints of a file, where that is one of its own. */
  hooksAt?(frame: Frame): Hook[];
}

export interface Endpoint extends Omit<Declaration, "methods" | "path" | "chain"> {
  method: string;
  middleware?: Argument[];
  handler: Argument;
  dialect: Dialect;
}

/** Each endpoint is an application to itself, since nothing mounts it. */
export function addEndpoint(
  registry: Registry,
  { method, middleware = [], handler, dialect, ...more }: Endpoint,
  path: PathArgument,
  prefix?: PathArgument,
): void {
  const router = Object.assign(registry.orphan(dialect, undefined, true), { prefix });
  registry.route(
    { router },
    { at: siteOf(more.call), ...more, methods: [method], path, chain: [...middleware, handler] },
  );
}

/** A path that no literal spells out. */
export function pathAt(text: string, place: Expression): PathArgument {
  return { texts: [text], at: siteOf(place) };
}
