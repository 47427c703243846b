import { createRule } from "../../src/engine/create-rule.js";
import { handlersIn, SERVER_RULE } from "../../src/models/api.js";
import { serves } from "../../src/models/http/kinds.js";

export default createRule({
  ...SERVER_RULE,
  name: "no-error-leak",
  description: "caught errors, or their messages or stacks, that are sent to the client",
  check({ source, settings, report }) {
    for (const handler of handlersIn(source)) {
      const leaks = handler.responses.flatMap(({ leak }) => leak ?? []);
      // A job answers the team's own scheduler, whose log is where the error is wanted.
      for (const leak of leaks.length > 0 && serves(handler, settings, "job") ? [] : leaks)
        report(
          leak,
          "A caught error reaches the client, with whatever it says of the inside. Log it, and send a fixed message.",
        );
    }
  },
});
