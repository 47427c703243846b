import { createRule } from "../../src/engine/create-rule.js";
import { chainBetween, loadedBy } from "../../src/models/cycles.js";

export default createRule({
  name: "no-import-cycles",
  description: "imports that lead back to the file that makes them",
  crossFile: true,
  mentions: /\b(?:import|export|require)/,
  check({ source, report }) {
    for (const { name, node } of loadedBy(source)) {
      const chain = chainBetween(source.project, name, source.name);
      const shown = chain && chain.length > 5 ? [...chain.slice(0, 3), "…", ...chain.slice(-2)] : chain;
      if (shown)
        report(node, `This import leads back here: ${shown.join(" → ")}. Move what they share to a file of its own.`);
    }
  },
});
