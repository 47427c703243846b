import { SERVER_RULE, responsesIn } from "../../src/http/index.js";
import { nameOfStatus } from "../../src/http/status-codes.js";
import { createRule } from "../../src/rule/create-rule.js";

export default createRule({
  ...SERVER_RULE,
  name: "named-status-codes",
  description: "statuses that are written as bare numbers",
  check({ source, report }) {
    for (const at of responsesIn(source).flatMap(({ bareStatuses }) => bareStatuses)) {
      const name = nameOfStatus(Number(source.textOf(at)));
      report(at, `This status is a bare number. Use a named constant${name ? `, such as \`${name}\`` : ""}.`);
    }
  },
});
