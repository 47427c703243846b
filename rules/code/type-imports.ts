import { createRule } from "../../src/engine/create-rule.js";
import { isTypeScript } from "../../src/source/project/names.js";
import { isOnlyAType } from "../../src/source/syntax/imports.js";
import { is } from "../../src/source/syntax/nodes.js";

export default createRule({
  name: "type-imports",
  description: "imports of types that are not marked `type`",
  defaultScope: "**/*.{ts,tsx,mts,cts}",
  reads: isTypeScript,
  mentions: /\bimport\b/,
  check({ source, report }) {
    for (const { importKind, specifiers } of source.tree.all("ImportDeclaration")) {
      const unmarked = specifiers.filter(
        (each) => importKind !== "type" && !(is(each, "ImportSpecifier") && each.importKind === "type"),
      );
      for (const specifier of unmarked.filter(isOnlyAType))
        report(specifier, `\`${specifier.local.name}\` is used only as a type. Import it with \`type\`.`);
    }
  },
});
