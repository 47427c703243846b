import { createRule } from "../../src/engine/create-rule.js";
import { responsesIn, SERVER_RULE } from "../../src/models/api.js";
import { nameOfStatus } from "../../src/models/http/status-codes.js";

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
