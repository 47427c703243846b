import { type Package, packagesAbove, workspacesOf } from "../../src/project/packages.js";
import { resolveImport } from "../../src/project/resolve.js";
import { createRule } from "../../src/rule/create-rule.js";
import { importsOf } from "../../src/syntax/imports.js";

export default createRule({
  name: "workspace-imports",
  description: "relative imports that reach into another workspace package",
  crossFile: true,
  mentions: /["'`]\.\.?\//,
  check({ source, report }) {
    const { project } = source;
    const workspaces = new Set(Array.from(project.derive(workspacesOf).values(), ({ folder }) => folder));
    const ownerOf = (name: string): Package | undefined =>
      packagesAbove(project, name).find(({ folder }) => workspaces.has(folder));
    for (const { specifier, node } of importsOf(source.tree).filter((each) => each.specifier.startsWith("."))) {
      const owner = ownerOf(`${resolveImport(project, source.name, specifier).name ?? ""}/_`);
      if (owner && owner.folder !== ownerOf(source.name)?.folder) {
        report(node, `\`${specifier}\` reaches into another package. Import it as \`${owner.manifest.name ?? ""}\`.`);
      }
    }
  },
});
