import { joinName } from "../../../source/project/names.js";
import type { Unknown } from "../../answer.js";
import { evaluate, textOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { propertyOf } from "../../values/members.js";
import { exportedNames, exportValue } from "../../values/modules.js";
import type { Argument, Value } from "../../values/value.js";
import { segmentsOf } from "../paths.js";
import { flatten } from "../routing/router.js";
import { siteOf } from "../sites.js";
import { exportedCode } from "./next-exports.js";
import { nextFileOf } from "./next-files.js";

const FILES = ["", "src/"].flatMap((folder) =>
  ["middleware.ts", "middleware.js", "proxy.ts", "proxy.js"].map((base) => folder + base),
);

/** The function that Next.js runs before the route of a file, if its application has one. */
export function proxyBefore(route: Frame): Value | undefined {
  const proxy = proxyExportFor(route);
  return proxy && exportValue(proxy.frame, proxy.name);
}

/** The same as a layer, unless its `matcher` leaves the route out. */
export function proxyLayersOf(route: Frame): { given: Argument; doubt?: Unknown }[] {
  const proxy = proxyExportFor(route);
  if (!proxy) return [];
  const { frame, name } = proxy;
  const at = siteOf({ node: frame.source.tree.program, frame });
  const path = segmentsOf(nextFileOf(route.source.project, route.source.name)?.path ?? "", at).map(({ text }) => text);
  const config = exportedNames(frame).includes("config") ? exportValue(frame, "config") : undefined;
  const matcher = config && propertyOf(config, "matcher");
  const answers = matcher
    ? flatten([matcher]).map((each) => matches(evaluate(each).kind === "constant" ? textOf(each) : undefined, path))
    : [!config || config.kind === "object" || undefined];
  const given = exportedCode(frame, name);
  if (answers.includes(true)) return [{ given }];
  const why = "the paths that Next.js's middleware runs for are not read";
  return answers.includes(undefined) ? [{ given, doubt: { at, why } }] : [];
}

function proxyExportFor(route: Frame): { frame: Frame; name: string } | undefined {
  const { project } = route.source;
  const root = nextFileOf(project, route.source.name)?.root;
  const file = (root === undefined ? [] : FILES)
    .map((each) => joinName(root ?? "", each))
    .find((each) => project.files.has(each));
  const frame = file === undefined ? undefined : route.module(file);
  const name = frame && exportedNames(frame).find((each) => ["default", "middleware", "proxy"].includes(each));
  return frame && name ? { frame, name } : undefined;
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
