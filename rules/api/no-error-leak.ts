import { createRule } from "../../src/engine/create-rule.js";
import { flag, texts } from "../../src/engine/rule-options.js";
import { handlersIn, leaksOf, SERVER_RULE } from "../../src/models/api.js";
import { serves, triesSettings } from "../../src/models/http/kinds.js";
import { areListed } from "../../src/models/http/route-globs.js";

const UNDECIDED =
  "A caught error is thrown on inside another, and whether the error handler sends it could not be worked out.";

export default createRule({
  ...SERVER_RULE,
  name: "no-error-leak",
  description: "caught errors, or their messages or stacks, that are sent to the client",
  options: { messages: flag(false), allow: texts() },
  check({ source, options, settings, report, doubt }) {
    const message = options.messages
      ? "A caught error reaches the client with its stack or its fields. Log it, and send no more than its message."
      : "A caught error reaches the client, with whatever it says of the inside. Log it, and send a fixed message.";
    for (const handler of handlersIn(source)) {
      const leaks = leaksOf(handler, source).filter(({ isMessage }) => !(isMessage && options.messages));
      // A job answers the team's own scheduler, whose log is where the error is wanted.
      if (leaks.length === 0 || areListed(handler.routes, options.allow) || serves(handler, settings, "job")) continue;
      // Whoever tries out settings needs to hear what is wrong with them, and has no use for a stack.
      const isTrial = handler.routes.length > 0 && handler.routes.every(triesSettings);
      for (const { at, isSure } of leaks.filter(({ isMessage }) => !(isMessage && isTrial))) {
        if (isSure) report(at, message);
        else doubt(at, UNDECIDED);
      }
    }
  },
});
