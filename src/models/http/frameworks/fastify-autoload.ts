import path from "node:path";
import { productScripts } from "../../../source/project/import-graph.js";
import { baseOf, folderOf } from "../../../source/project/names.js";
import { isRequire } from "../../../source/syntax/imports.js";
import { type Call, stringOf } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { constantOf, evaluate, textOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { memberOf, propertyOf } from "../../values/members.js";
import { originsOf } from "../../values/origins.js";
import { either, type Expression, type Value } from "../../values/value.js";
import type { PathArgument } from "../routing/router.js";
import { siteOf } from "../sites.js";

interface Plugin {
  /** Below the autoloaded folder. */
  folder: string;
  frame: Frame;
  path: PathArgument;
  isHook: boolean;
}

const HOOK_FILE = /^[_.]?auto_?hooks\./i;

/** The files that @fastify/autoload would load, hooks first, with the prefix that each gets from its folder. */
export function autoloaded(options: Value, call: Expression<Call>): Plugin[] | undefined {
  const dir = propertyOf(options, "dir");
  const [origin] = dir ? originsOf(dir) : [];
  if (!origin) return undefined;
  // However the file's own folder is obtained, the strings in the expression are relative to it.
  const parts = Tree.of(origin.node)
    .within(origin.node, "Literal")
    .flatMap((literal) => (isRequire(literal.parent) ? [] : (stringOf(literal) ?? [])));
  const root = path.posix.join(folderOf(origin.frame.source.name), ...parts, "/");
  const option = (key: string): Expression | undefined => propertyOf(options, key);
  const skipping = option("ignorePattern") && constantOf(option("ignorePattern"));
  const isSkipped = (name: string): boolean =>
    skipping instanceof RegExp &&
    name
      .slice(root.length)
      .split("/")
      .some((part) => part.search(skipping) >= 0);
  const names = call.frame.source.project
    .derive(productScripts)
    .filter((name) => name.startsWith(root) && !isSkipped(name));
  if (names.length === 0) return undefined;
  // These choose files in ways that are not followed, so a path may not be served at all.
  const isFiltered =
    ["matchFilter", "ignoreFilter", "indexPattern", "maxDepth"].some(option) ||
    (option("ignorePattern") && !(skipping instanceof RegExp));
  const indexed = new Set(names.filter((name) => baseOf(name).startsWith("index.")).map(folderOf));
  const given = propertyOf(evaluate(propertyOf(options, "options")), "prefix");
  const naming = propertyOf(options, "dirNameRoutePrefix");

  const plugins = names.flatMap((name): Plugin[] => {
    const isHook = HOOK_FILE.test(baseOf(name)) && constantOf(option("autoHooks")) === true;
    const isLoaded = isHook || !indexed.has(folderOf(name)) || baseOf(name).startsWith("index.");
    const frame = isLoaded ? call.frame.module(name) : undefined;
    if (!frame) return [];
    const folder = folderOf(name.slice(root.length));
    const module: Value = { kind: "module", frame };
    const exported = (key: string): Value =>
      either(
        [memberOf(module, key), memberOf(memberOf(module, "default"), key)].filter(({ kind }) => kind !== "unknown"),
      );
    const own = propertyOf(exported("autoConfig"), "prefix");
    const named =
      constantOf(naming) === false
        ? ""
        : constantOf(propertyOf(options, "routeParams"))
          ? folder.replaceAll("__", ":").replace(/(?<=^|\/)_/g, ":")
          : folder;
    const isKnown = (!given || textOf(given) !== undefined) && (!naming || typeof constantOf(naming) === "boolean");
    const start = textOf(own) ?? textOf(given) ?? "";
    const text = textOf(exported("prefixOverride")) ?? `${start}/${textOf(exported("autoPrefix")) ?? named}`;
    return [
      {
        folder,
        frame,
        isHook,
        path: {
          texts: isKnown ? [text] : [],
          at: siteOf(dir ?? call),
          isBorrowed: true,
          isPartial: Boolean(isFiltered) || own !== undefined,
        },
      },
    ];
  });
  return plugins.sort((a, b) => Number(b.isHook) - Number(a.isHook));
}
