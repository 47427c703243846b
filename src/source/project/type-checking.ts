import path from "node:path";
import { importsOf } from "../syntax/imports.js";
import { is } from "../syntax/nodes.js";
import { bindingOf, usesOf } from "../syntax/scope.js";
import { isOnDisk } from "./installed.js";
import { isTypeScript } from "./names.js";
import { dependenciesAt, packagesAbove } from "./packages.js";
import type { Source } from "./source.js";
import { type CompilerOptions, tsconfigsFor } from "./tsconfig.js";

/** Whether a compiler option is on for a file, or could be, in a config that is missing or cannot be read. */
export function mayHaveOption({ project, name }: Source, option: keyof CompilerOptions): boolean {
  return tsconfigsFor(project, name).some(({ options, fault, missingBase }) => options[option] ?? fault ?? missingBase);
}

export function mayBeTypeChecked(source: Source): boolean {
  return isTypeScript(source.name) || source.text.includes("@ts-check") || mayHaveOption(source, "checkJs");
}

/** Whether the compiler is sure to know `process` in a file. With no manifest and no config there is no build to break. */
export function hasNodeTypes(source: Source): boolean {
  const { project, name, tree } = source;
  const isInUse =
    usesOf(tree, "process").some((id) => !bindingOf(id)) ||
    importsOf(tree).some(
      ({ specifier, node: { parent } }) =>
        specifier.startsWith("node:") && is(parent, "ImportDeclaration") && parent.specifiers.length > 0,
    );
  if (isInUse) return true;
  const [config, packages] = [tsconfigsFor(project, name)[0], packagesAbove(project, name)];
  if (!config) return packages.length === 0 || isNodeTypesInstalled(source);
  const { types } = config.options;
  if (Array.isArray(types))
    return types.some(
      (type) => /^(?:node|bun|bun-types)$/.test(type) || (type === "*" && isNodeTypesInstalled(source)),
    );
  // From TypeScript 6 on, installed types are loaded only if `types` lists them.
  const [compiler = ""] = packages.flatMap(
    ({ manifest }) => manifest.devDependencies?.typescript ?? manifest.dependencies?.typescript ?? [],
  );
  return /^[~^]?[345](?!\d)/.test(compiler) && !mayHaveOption(source, "types") && isNodeTypesInstalled(source);
}

function isNodeTypesInstalled({ project, name, path: file }: Source): boolean {
  const isAbove = (folder: string): boolean =>
    isOnDisk(path.join(folder, "node_modules/@types/node")) ||
    (path.dirname(folder) !== folder && isAbove(path.dirname(folder)));
  return dependenciesAt(project, name).has("@types/node") || isAbove(path.dirname(file));
}
