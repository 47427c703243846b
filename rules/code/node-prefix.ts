import { isBuiltin } from "node:module";
import { createRule } from "../../src/engine/create-rule.js";
import { dependenciesAt, packageNameOf } from "../../src/source/project/packages.js";
import { resolveImport } from "../../src/source/project/resolve.js";
import { mayRunOutsideNode } from "../../src/source/project/runtime.js";
import { importsOf } from "../../src/source/syntax/imports.js";

export default createRule({
  name: "node-prefix",
  description: "imports of Node's own modules with no `node:`",
  fixable: true,
  mentions: /\b(?:import|export|require)/,
  check({ source, report }) {
    const { project, name } = source;
    for (const { specifier, node } of importsOf(source.tree)) {
      if (specifier.startsWith("node:") || !isBuiltin(specifier)) continue;
      // A package or an alias may have the name of a built-in, as `buffer` has for browsers.
      if (dependenciesAt(project, name).has(packageNameOf(specifier)) || resolveImport(project, name, specifier).exists)
        continue;
      const edit = {
        range: [node.range[0] + 1, node.range[0] + 1],
        text: "node:",
        description: "Add `node:`.",
      } as const;
      // A bundler may put a polyfill in the place of the bare name, and of that alone.
      report(
        node,
        `\`${specifier}\` is built in. Import it as \`node:${specifier}\`.`,
        mayRunOutsideNode(source) ? { suggestions: [edit] } : { fix: edit },
      );
    }
  },
});
