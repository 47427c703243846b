import { textOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { propertyOf } from "../../values/members.js";
import { exportedNames, exportValue } from "../../values/modules.js";
import { segmentsOf } from "../paths.js";
import { flatten, type Hook } from "../routing/router.js";
import { siteOf } from "../sites.js";
import { firstExportOf } from "./exported-code.js";

/** The function that Next.js or Vercel runs before a route, unless its `matcher` leaves the route out. */
export function edgeMiddlewareIn(frame: Frame, path: string | undefined): Hook[] {
  const given = firstExportOf(frame, "default", "middleware", "proxy");
  if (!given) return [];
  const at = siteOf({ node: frame.source.tree.program, frame });
  const texts = path === undefined ? undefined : segmentsOf(path, at).map(({ text }) => text);
  const config = exportedNames(frame).includes("config") ? exportValue(frame, "config") : undefined;
  const matcher = config && propertyOf(config, "matcher");
  const answers = matcher
    ? flatten([matcher]).map((each) => texts && matches(textOf(each), texts))
    : [!config || config.kind === "object" || undefined];
  if (answers.includes(true)) return [{ given }];
  const why = "the paths that the framework's middleware runs for are not read";
  return answers.includes(undefined) ? [{ given, doubt: { at, why } }] : [];
}

/** Whether a file asks for the runtime whose handlers take a web `Request`. */
export function runsOnEdge(frame: Frame): boolean {
  const runtime = textOf(exportValue(frame, "runtime")) ?? textOf(propertyOf(exportValue(frame, "config"), "runtime"));
  return runtime?.endsWith("edge") ?? false;
}

/** Reads `/admin/:path*`, `/admin/(.*)` and `/((?!api|_next).*)`, and no other pattern. */
function matches(matcher: string | undefined, path: readonly string[]): boolean | undefined {
  if (matcher === undefined) return undefined;
  const [, spared] = /^\/\(\(\?!(.*)\)\.\*\)$/.exec(matcher) ?? [];
  if (spared !== undefined) {
    const starts = spared.split("|");
    if (starts.some((start) => path.join("/").startsWith(start))) return false;
    return starts.every((start) => /^[\w/.-]+$/.test(start)) || undefined;
  }
  const parts = matcher.split("/").filter(Boolean);
  const rest = /^(?::\w+[*+]|\(\.\*\))$/.test(parts.at(-1) ?? "") ? parts.pop() : undefined;
  if (!parts.every((part) => /^:?[\w.-]+$/.test(part))) return undefined;
  const more = path.length - parts.length;
  const isLongEnough = rest === undefined ? more === 0 : more >= (rest.endsWith("*") ? 0 : 1);
  return isLongEnough && parts.every((part, index) => part.startsWith(":") || part === path[index]);
}
