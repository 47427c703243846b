import { createRule } from "../../src/engine/create-rule.js";
import { unlimitedServersIn } from "../../src/models/graphql/depth-limits.js";
import { isScript } from "../../src/source/project/names.js";
import { isTest } from "../../src/source/project/roles.js";

export default createRule({
  name: "graphql-require-depth-limit",
  description: "GraphQL servers with no limit on the depth or cost of a query",
  reads: isScript,
  mentions: /apollo|graphql|mercurius/,
  check({ source, report }) {
    for (const server of isTest(source.name) ? [] : unlimitedServersIn(source))
      report(server.callee, "One deeply nested query can exhaust this server. Add a depth or cost limit.");
  },
});
