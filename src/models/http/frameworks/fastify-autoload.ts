import path from "node:path";
import { productScripts } from "../../../source/project/import-graph.js";
import { baseOf, folderOf } from "../../../source/project/names.js";
import { type Call, stringOf } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { constantOf, evaluate, textOf } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { memberOf, propertyOf } from "../../values/members.js";
import { originsOf } from "../../values/origins.js";
import type { Expression, Value } from "../../values/value.js";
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
export function autoloaded(options: Value, call: Expression<Call>): Plugin[] {
  const dir = propertyOf(options, "dir");
  const [origin] = dir ? originsOf(dir) : [];
  if (!origin) return [];
  // However the file's own folder is obtained, the strings in the expression are relative to it.
  const parts = Tree.of(origin.node)
    .within(origin.node, "Literal")
    .flatMap((literal) => stringOf(literal) ?? []);
  const root = path.posix.join(folderOf(origin.frame.source.name), ...parts, "/");
  const names = call.frame.source.project.derive(productScripts).filter((name) => name.startsWith(root));
  const indexed = new Set(names.filter((name) => baseOf(name).startsWith("index.")).map(folderOf));
  const given = propertyOf(evaluate(propertyOf(options, "options")), "prefix");
  const naming = propertyOf(options, "dirNameRoutePrefix");

  const plugins = names.flatMap((name): Plugin[] => {
    const isHook = HOOK_FILE.test(baseOf(name));
    const isLoaded = isHook || !indexed.has(folderOf(name)) || baseOf(name).startsWith("index.");
    const frame = isLoaded ? call.frame.module(name) : undefined;
    if (!frame) return [];
    const folder = folderOf(name.slice(root.length));
    const exported = (key: string): string | undefined => textOf(memberOf({ kind: "module", frame }, key));
    const named =
      constantOf(naming) === false
        ? ""
        : constantOf(propertyOf(options, "routeParams"))
          ? folder.replace(/(?<=^|\/)_/g, ":")
          : folder;
    const isKnown = (!given || textOf(given) !== undefined) && (!naming || typeof constantOf(naming) === "boolean");
    const text = exported("prefixOverride") ?? `${textOf(given) ?? ""}/${exported("autoPrefix") ?? named}`;
    return [
      { folder, frame, isHook, path: { texts: isKnown ? [text] : [], at: siteOf(dir ?? call), isBorrowed: true } },
    ];
  });
  return plugins.sort((a, b) => Number(b.isHook) - Number(a.isHook));
}
