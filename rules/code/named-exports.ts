import { createRule } from "../../src/engine/create-rule.js";
import { needsDefaultExport } from "../../src/source/project/dictated-names.js";
import { nameOf } from "../../src/source/syntax/nodes.js";

export default createRule({
  name: "named-exports",
  description: "default exports that no framework or tool needs",
  mentions: /\bdefault\b/,
  check({ source, report }) {
    if (needsDefaultExport(source.project, source.name)) return;
    const renamed = source.tree.all("ExportSpecifier").filter(({ exported }) => nameOf(exported) === "default");
    for (const node of [...source.tree.all("ExportDefaultDeclaration"), ...renamed])
      report(node, "This is a default export. Export it by name.");
  },
});
