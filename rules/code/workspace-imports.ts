import { createRule } from "../../src/engine/create-rule.js";
import { type Package, packagesAbove, workspacesOf } from "../../src/source/project/packages.js";
import { resolveImport } from "../../src/source/project/resolve.js";
import { importsOf } from "../../src/source/syntax/imports.js";

export default createRule({
  name: "workspace-imports",
  description: "relative imports that reach into another workspace package",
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
