import { createRule } from "../../src/engine/create-rule.js";
import { handlersIn, SERVER_RULE } from "../../src/models/api.js";
import { serves, triesSettings } from "../../src/models/http/kinds.js";

export default createRule({
  ...SERVER_RULE,
  name: "no-error-leak",
  description: "caught errors, or their messages or stacks, that are sent to the client",
  check({ source, settings, report }) {
    for (const handler of handlersIn(source)) {
      const leaks = handler.responses.flatMap(({ leak }) => leak ?? []);
      // A job answers the team's own scheduler, whose log is where the error is wanted.
      const isWanted = (): boolean =>
        serves(handler, settings, "job") || (handler.routes.length > 0 && handler.routes.every(triesSettings));
      for (const leak of leaks.length > 0 && isWanted() ? [] : leaks)
        report(
          leak,
          "A caught error reaches the client, with whatever it says of the inside. Log it, and send a fixed message.",
        );
    }
  },
});
