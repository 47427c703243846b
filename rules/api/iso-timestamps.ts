import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, responsesIn } from "../../src/models/api.js";
import { wordsOf } from "../../src/source/text/casing.js";

const TIME = /^(?:at|on|date|time|timestamp|ts|created|updated|modified|expires|expiry|now|since|until|deadline)$/;

export default createRule({
  ...API_RULE,
  name: "iso-timestamps",
  description: "times that are sent as epoch numbers or locale strings",
  check({ source, report }) {
    for (const { name, holds, at } of responsesIn(source).flatMap(({ fields }) => fields)) {
      // OAuth fixes the form of its `client_*` times.
      if (!holds.endsWith("time") || name.startsWith("client_") || !TIME.test(wordsOf(name).at(-1) ?? "")) continue;
      report(
        at,
        `\`${name}\` leaves its ${holds === "epoch time" ? "unit" : "format and zone"} to guesswork. Send \`toISOString()\`.`,
      );
    }
  },
});
