import { createRule } from "../../src/engine/create-rule.js";
import { isLoadedByPath } from "../../src/source/project/dictated-names.js";
import { baseOf, joinName } from "../../src/source/project/names.js";
import { packagesAbove } from "../../src/source/project/packages.js";
import { sourcesOf } from "../../src/source/project/resolve.js";
import { Source } from "../../src/source/project/source.js";
import { importsOf } from "../../src/source/syntax/imports.js";
import { is, type Node } from "../../src/source/syntax/nodes.js";

export default createRule({
  name: "no-barrel-files",
  description: "files that only export what other files hold",
  mentions: /\bexport\b/,
  check({ source, report }) {
    const { body } = source.tree.program;
    const isPassedOn = (node: Node): boolean =>
      is(node, "ExportAllDeclaration") ||
      (is(node, "ExportNamedDeclaration") && !node.declaration && node.specifiers.length > 0);
    const first = body.find(isPassedOn);
    const hasOwnCode = body.some(
      (node) => !isPassedOn(node) && !is(node, "ImportDeclaration") && !("directive" in node && node.directive),
    );
    // A file that forwards one module is an alias, and gathers nothing.
    const gathers = /^index\./.test(baseOf(source.name)) || importsOf(source.tree).length > 1;
    if (first && !hasOwnCode && gathers && !isEntry(source) && !isLoadedByPath(source.project, source.name))
      report(first, "This file only passes on what others export. Import from those, and delete it.");
  },
});

/** A package needs files that say what it offers. In `exports`, a `*` stands for any part of a path. */
function isEntry({ project, name }: Source): boolean {
  const [own] = packagesAbove(project, name);
  const { main, module, exports } = own?.manifest ?? {};
  if (!own || !(main ?? module ?? exports)) return false;
  const stem = name.slice(joinName(own.folder, "").length).replace(/^(?:src|lib)\/|\.\w+$/g, "");
  const targets = JSON.stringify([main, module, exports]);
  const patterns = sourcesOf(project, own, targets.match(/(?<=")\.\/[^"]*\*[^"]*(?="[^:])/g) ?? []);
  const fits = ([start = "", end = ""]: string[]): boolean =>
    name.startsWith(start) && [name, name.replace(/\.\w+$/, "")].some((each) => each.endsWith(end));
  return stem === "index" || targets.includes(`/${stem}.`) || patterns.some((each) => fits(each.split("*")));
}
