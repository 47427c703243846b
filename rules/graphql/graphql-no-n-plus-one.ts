import { createRule } from "../../src/engine/create-rule.js";
import { fieldResolversIn, queryPerParent } from "../../src/models/graphql/resolvers.js";
import { isScript } from "../../src/source/project/names.js";
import { isTest } from "../../src/source/project/roles.js";

export default createRule({
  name: "graphql-no-n-plus-one",
  description: "field resolvers that query the database once for each parent",
  reads: isScript,
  mentions: /resolve|\b(?:Query|Mutation)\s*[:,]/i,
  check({ source, report }) {
    for (const resolver of isTest(source.name) ? [] : fieldResolversIn(source)) {
      const query = queryPerParent(resolver);
      if (!query) continue;
      const at = resolver.frame.source === source ? query : resolver.at;
      report(at, `\`${resolver.name}\` runs this query once for every parent in a list. Batch it with a loader.`);
    }
  },
});
