import { createRule } from "../../src/engine/create-rule.js";
import { chainBackTo, loadedBy } from "../../src/models/cycles.js";
import { lostAliasIn, requireAliases } from "../../src/source/project/resolve.js";

export default createRule({
  name: "no-import-cycles",
  description: "imports that lead back to the file that makes them",
  mentions: /\b(?:import|export|require)/,
  doubts: lostAliasIn,
  check({ source, report }) {
    requireAliases(source);
    for (const { name, node } of loadedBy(source)) {
      const chain = chainBackTo(source, name);
      if (chain)
        report(node, `This import leads back here: ${chain.join(" → ")}. Move what they share to a file of its own.`);
    }
  },
});
