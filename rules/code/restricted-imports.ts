import { createRule } from "../../src/engine/create-rule.js";
import { flag, texts } from "../../src/engine/rule-options.js";
import { chainToAny, loadedBy } from "../../src/models/cycles.js";
import { anyGlob } from "../../src/source/project/globs.js";
import { localPackage, packageNameOf, packagesAbove } from "../../src/source/project/packages.js";
import { aliasTargets, lostAliasIn, requireAliases, resolveImport } from "../../src/source/project/resolve.js";
import { Source } from "../../src/source/project/source.js";
import { importsOf, isOnlyAType } from "../../src/source/syntax/imports.js";
import { type Node, is } from "../../src/source/syntax/nodes.js";

export default createRule({
  name: "restricted-imports",
  description: "imports of packages and files that are denied",
  options: { deny: texts(), allow: texts(), allowTypes: flag(false), indirect: flag(false) },
  needsOneOf: ["deny", "allow"],
  mentions: /\b(?:import|export|require)/,
  doubts: lostAliasIn,
  check({ source, options: { deny, allow, allowTypes, indirect }, report }) {
    requireAliases(
      source,
      deny.filter((entry) => /^[@~#$]/.test(entry)),
    );
    const takesFile = (entry: string, name: string): boolean =>
      [entry, ...placesBehind(entry, source)].some((each) => namesFile(each, name));
    for (const { specifier, node, typeOnly } of importsOf(source.tree)) {
      const { name, package: packageName } = resolveImport(source.project, source.name, specifier);
      const isMeantBy = (entry: string): boolean =>
        (name !== undefined && takesFile(entry, name)) || namesSpecifier(entry, specifier, packageName !== undefined);
      if ((allowTypes && (typeOnly || bringsOnlyTypes(node.parent))) || allow.some(isMeantBy)) continue;
      if (deny.length === 0)
        report(node, `\`${specifier}\` is not among the imports allowed here: ${allow.join(", ")}.`);
      else if (deny.some(isMeantBy))
        report(node, `\`${specifier}\` may not be imported here. Reach it through a module that may.`);
    }
    const isDenied = (name: string): boolean =>
      deny.some((entry) => takesFile(entry, name)) && !allow.some((entry) => takesFile(entry, name));
    for (const { name, node } of indirect ? loadedBy(source) : []) {
      const chain = isDenied(name) ? undefined : chainToAny(source.project, name, isDenied);
      if (chain)
        report(
          node,
          `This loads a file that may not be loaded here: ${chain.join(" → ")}. Import it when it is needed.`,
        );
    }
  },
});

function bringsOnlyTypes(node: Node | undefined): boolean {
  return is(node, "ImportDeclaration") && node.specifiers.length > 0 && node.specifiers.every(isOnlyAType);
}

/** The files that an alias or a workspace package stands for, so that a relative path is no way round it. */
function placesBehind(entry: string, { project, name }: Source): string[] {
  if (entry.startsWith(".")) return [];
  const folder = entry.replace(/\/\**$/, "");
  const held = folder === packageNameOf(entry) ? localPackage(project, name, folder) : undefined;
  const isOutside = held && !packagesAbove(project, name).includes(held);
  return [
    ...aliasTargets(project, name, folder),
    ...aliasTargets(project, name, `${folder}/**`),
    ...(isOutside ? [`${held.folder}/`] : []),
  ];
}

function namesFile(entry: string, name: string): boolean {
  const matches = anyGlob([entry]);
  return matches(name) || matches(name.replace(/(?:\.d)?\.\w+$/, "")) || matches(`${name}/index`);
}

function namesSpecifier(entry: string, specifier: string, isPackage: boolean): boolean {
  if (entry.startsWith("../")) return specifier.startsWith(entry.replace(/\*[^]*/, ""));
  // `./src` and `**/db` are about the project's files, whatever a package calls its own folders.
  if (/^(?:\.\/|\*\*\/)/.test(entry) || (!isPackage && !/^[@~#]/.test(entry))) return false;
  const bare = (name: string): string => name.replace(/^node:/, "");
  return anyGlob([bare(entry), `${bare(entry)}/**`])(bare(specifier));
}
