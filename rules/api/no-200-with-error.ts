import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { givesVerdict, mayFailWith200, serves, triesSettings, wayOut } from "../../src/models/http/kinds.js";
import { type Failure, isSuccess } from "../../src/models/http/model.js";
import { areListed } from "../../src/models/http/route-globs.js";
import { lazy } from "../../src/package.js";
import { groupBy } from "../../src/source/text/groups.js";

const LIKELY_STATUSES = [400, 404, 500];

export default createRule({
  ...API_RULE,
  name: "no-200-with-error",
  description: "error bodies that are sent with a 2xx status",
  fixable: true,
  options: { allow: texts() },
  check({ source, options, settings, report }) {
    const all = handlersIn(source).flatMap((handler) => handler.responses.map((response) => ({ handler, response })));
    const failureOf = ({ handler, response }: (typeof all)[number]): Failure | undefined => {
      const { failure } = response;
      if (!failure || !isSuccess(response) || serves(handler, settings, "webhook", "job", "callback")) return undefined;
      if (mayFailWith200(handler, settings) || areListed(handler.routes, options.allow)) return undefined;
      // That the caller's settings throw is the answer to a trial of them.
      const isAnswer = failure.isCaught ? handler.routes.some(triesSettings) : givesVerdict(handler);
      return isAnswer ? undefined : failure;
    };
    const bySender = lazy(() => groupBy(all, ({ response }) => JSON.stringify(response.sentAt)));
    for (const each of all) {
      const [{ response }, failure] = [each, failureOf(each)];
      if (!failure) continue;
      // A helper's edit is made for every handler that calls it.
      const suitsAll = (code: number): boolean =>
        (bySender().get(JSON.stringify(response.sentAt)) ?? []).every(
          (other) => failureOf(other)?.restatus(code)?.isSafe,
        );
      const edits = (failure.code ? [failure.code] : LIKELY_STATUSES).flatMap((code) => {
        const change = failure.restatus(code);
        return change
          ? [{ ...change.edit, description: `Send ${code}.`, isSafe: change.isSafe && suitsAll(code) }]
          : [];
      });
      const fix = edits.find(({ isSafe }) => isSafe);
      const message = `This error is sent as ${response.statuses[0] ?? 200}, so clients take it for a success. Send ${failure.code ?? "a 4xx or 5xx status"}. ${wayOut("webhook", "job")}`;
      report(failure.at, message, fix ? { fix } : { suggestions: edits });
    }
  },
});
