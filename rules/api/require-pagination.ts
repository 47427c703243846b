import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { isRest } from "../../src/models/http/kinds.js";

const MESSAGES = {
  "no limit": "This list grows with the data, and all of it is sent. Return it in pages.",
  "no maximum": "The client chooses this page's size, and can ask for everything. Set a maximum.",
};

export default createRule({
  ...API_RULE,
  name: "require-pagination",
  description: "collection routes with no limit, and page sizes with no maximum",
  check({ source, settings, report }) {
    for (const handler of handlersIn(source)) {
      const isCollection = handler.routes.some(
        (route) => route.method === "GET" && !route.segments.at(-1)?.isParameter,
      );
      for (const { at, why } of isCollection ? handler.unboundedLists : [])
        // An export is all of the data, on purpose.
        if (
          handler.routes.some(
            (route) => isRest(route, settings) && !route.mentions(/content-disposition|\.attachment\(/i),
          )
        )
          report(at, MESSAGES[why]);
    }
  },
});
