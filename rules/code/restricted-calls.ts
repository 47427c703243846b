import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { queryOf } from "../../src/models/values/database.js";
import { Frame } from "../../src/models/values/frame.js";
import { isHttpCall } from "../../src/models/values/roles.js";
import { usesOfApi } from "../../src/models/values/named-apis.js";
import { requireAliases } from "../../src/source/project/resolve.js";

export default createRule({
  name: "restricted-calls",
  description: "uses of named APIs, database queries and HTTP requests that are denied",
  options: { deny: texts() },
  needsOneOf: ["deny"],
  repairable: true,
  fixable: true,
  check({ source, options: { deny }, report }) {
    if (deny.some((entry) => /^(?:database|http)$/i.test(entry))) requireAliases(source);
    for (const entry of deny) {
      if (entry.toLowerCase() === "database") {
        const frame = Frame.of(source);
        for (const node of source.tree.all("CallExpression", "TaggedTemplateExpression")) {
          if (queryOf({ node, frame })) report(node, "This queries the database. Move it to a file that may.");
        }
      } else if (entry.toLowerCase() === "http") {
        const frame = Frame.of(source);
        for (const node of source.tree.all("CallExpression", "NewExpression")) {
          if (isHttpCall({ node, frame })) report(node, "This sends an HTTP request. Move it to a file that may.");
        }
      } else {
        for (const node of usesOfApi(entry, source)) report(node, `\`${entry}\` may not be used here.`);
      }
    }
  },
});
