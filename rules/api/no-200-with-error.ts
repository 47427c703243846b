import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { isSuccess } from "../../src/models/http/model.js";

const LIKELY_STATUSES = [400, 404, 500];

export default createRule({
  ...API_RULE,
  name: "no-200-with-error",
  description: "error bodies that are sent with a 2xx status",
  fixable: true,
  check({ source, report }) {
    // GraphQL reports its errors inside a 200, by specification.
    const handlers = handlersIn(source).filter(
      ({ routes }) => !routes.some(({ path }) => /graphql|\/gql\b/i.test(path)),
    );
    for (const response of handlers.flatMap(({ responses }) => responses)) {
      const failure = isSuccess(response) ? response.failure : undefined;
      if (!failure) continue;
      const edits = (failure.code ? [failure.code] : LIKELY_STATUSES).flatMap((code) => {
        const change = failure.restatus(code);
        return change ? [{ ...change.edit, description: `Send ${code}.`, isSafe: change.isSafe }] : [];
      });
      const fix = edits.find(({ isSafe }) => isSafe);
      const message = `This error is sent as ${response.statuses[0] ?? 200}, so clients take it for a success. Send ${failure.code ?? "a 4xx or 5xx status"}.`;
      report(failure.at, message, fix ? { fix } : { suggestions: edits });
    }
  },
});
