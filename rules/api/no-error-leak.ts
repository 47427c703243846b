import { createRule } from "../../src/engine/create-rule.js";
import { responsesIn, SERVER_RULE } from "../../src/models/api.js";

export default createRule({
  ...SERVER_RULE,
  name: "no-error-leak",
  description: "caught errors, or their messages or stacks, that are sent to the client",
  check({ source, report }) {
    for (const { leak } of responsesIn(source)) {
      if (leak)
        report(
          leak,
          "A caught error reaches the client, with whatever it says of the inside. Log it, and send a fixed message.",
        );
    }
  },
});
