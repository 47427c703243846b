import { createRule } from "../../src/engine/create-rule.js";
import { SCHEMA_RULE, typesIn } from "../../src/models/graphql/schema.js";

/** The second is what GraphQL prints where no reason was given. */
const NO_REASON = /^\s*(?:No longer supported\.?|deprecated\.?)?\s*$/i;

export default createRule({
  ...SCHEMA_RULE,
  name: "graphql-deprecation-reason",
  description: "deprecations that give no reason",
  check({ source, report }) {
    const members = source.derive(typesIn).flatMap((type) => type.members);
    for (const { name, deprecation } of members.flatMap((member) => [member, ...member.args])) {
      if (deprecation && NO_REASON.test(deprecation.reason ?? ""))
        report(deprecation.at, `Clients are not told what replaces \`${name}\`. Say so in \`reason\`.`);
    }
  },
});
