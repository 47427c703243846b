import { createRule } from "../../src/engine/create-rule.js";
import { flag } from "../../src/engine/rule-options.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { isRest } from "../../src/models/http/kinds.js";
import { hasStatus, type Route } from "../../src/models/http/model.js";
import { isPlural, isVerb } from "../../src/models/http/paths.js";
import { wordsOf } from "../../src/source/text/casing.js";

export default createRule({
  ...API_RULE,
  name: "status-matches-method",
  description: "statuses that do not fit the request or the response",
  options: { location: flag(false) },
  check({ source, options, settings, report }) {
    for (const handler of handlersIn(source)) {
      const { routes, responses } = handler;
      const isCreate =
        routes.length > 0 &&
        routes.every((route) => addsToCollection(route) && isRest(route, settings)) &&
        handler.creates &&
        !responses.some((each) => hasStatus(each, 201));
      // An earlier 200 may be for a request that had nothing to create.
      const outcome = responses.findLast((each) => hasStatus(each, 200) && !each.failure);
      if (isCreate && outcome) report(outcome.inHandler, "This creates a resource and answers 200. Answer 201.");
      for (const response of responses) {
        const { at } = response;
        if (hasStatus(response, 204) && response.hasBody)
          report(at, "A 204 has no body, so this one is dropped. Answer 200, or send none.");
        if (hasStatus(response, 429) && !response.mayHaveHeader("Retry-After"))
          report(at, "This 429 does not say when to try again. Set `Retry-After`.");
        if (options.location && hasStatus(response, 201) && !response.mayHaveHeader("Location"))
          report(at, "This 201 does not say where the resource is. Set `Location`.");
      }
    }
  },
});

function addsToCollection({ method, segments }: Route): boolean {
  const last = segments.at(-1);
  const words = last && !last.isParameter ? wordsOf(last.text) : [];
  return (
    method === "POST" &&
    /s$/.test(words.at(-1) ?? "") &&
    isPlural(words.at(-1) ?? "") &&
    !isVerb(words[0] ?? "") &&
    !/setting|token|status/.test(words.join(""))
  );
}
