import fs from "node:fs";
import path from "node:path";
import { importsOf } from "../syntax/imports.js";
import { bindingOf, usesOf } from "../syntax/scope.js";
import { isScript } from "./names.js";
import { dependenciesAt, dependenciesOf, packageNameOf, packagesAbove } from "./packages.js";
import type { Source } from "./source.js";
import { compilerOptionsFor } from "./tsconfig.js";

const BROWSER_PACKAGE =
  /^(?:react|react-dom|react-native|preact|vue|svelte|solid-js|lit|jquery|next|nuxt|@angular\/.*)$/;
const SERVER_PACKAGE = /^(?:express|fastify|koa|@nestjs\/core|@hapi\/hapi|@hono\/node-server)$/;
const OTHER_GLOBALS = ["window", "document", "localStorage", "sessionStorage", "navigator", "chrome", "Deno"];

/** Whether a script may run where there is no `process.env`: in a browser, a worker or Deno. */
export function mayRunOutsideNode({ project, name, text, tree }: Source): boolean {
  if (
    !isScript(name) ||
    /sx$/.test(name) ||
    tree.all("JSXElement").length > 0 ||
    /import\.meta\.env|["']use client["']/.test(text)
  )
    return true;
  if (OTHER_GLOBALS.some((global) => usesOf(tree, global).some((id) => !bindingOf(id)))) return true;
  const [own] = packagesAbove(project, name);
  const dependencies = own ? dependenciesOf(own) : [];
  if (dependencies.includes("wrangler")) return true;
  if (/(?:^|\/)(?:server|backend)\/|\.server\.|(?:^|\/)pages\/api\/|(?:^|\/)app\/.*\broute\.[jt]s$/.test(name))
    return false;
  if (/(?:^|\/)(?:public|static|assets|frontend|client|browser|components|www)\//.test(name)) return true;
  if (importsOf(tree).some(({ specifier }) => BROWSER_PACKAGE.test(packageNameOf(specifier)))) return true;
  return (
    dependencies.some((each) => BROWSER_PACKAGE.test(each)) && !dependencies.some((each) => SERVER_PACKAGE.test(each))
  );
}

/** Whether the compiler knows `process` in a TypeScript file. With no manifest there is no build to break. */
export function hasNodeTypes({ project, name, text }: Source): boolean {
  if (/\bprocess\.env\b/.test(text)) return true;
  const { types } = compilerOptionsFor(project, name);
  if (Array.isArray(types) && !types.some((type) => /^(?:node|bun|bun-types|\*)$/.test(type))) return false;
  const isInstalledAbove = (folder: string): boolean =>
    fs.existsSync(path.join(folder, "node_modules/@types/node")) ||
    (path.dirname(folder) !== folder && isInstalledAbove(path.dirname(folder)));
  return (
    packagesAbove(project, name).length === 0 ||
    dependenciesAt(project, name).has("@types/node") ||
    isInstalledAbove(path.dirname(project.pathOf(name)))
  );
}
