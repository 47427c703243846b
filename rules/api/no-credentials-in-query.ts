import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { isOneTimeLink } from "../../src/models/http/paths.js";
import { wordsOf } from "../../src/source/text/casing.js";

const CREDENTIAL =
  /^(?:x)?(?:(?:api|access|secret|private|auth)key|(?:access|auth|api|bearer|session|refresh|jwt|private)?token|jwt|(?:client|api|app)?secret|password|passwd|pwd|authorization)$/;

/** A browser can put no header on these requests. */
const HEADERLESS = /\b(?:ws|websocket|socket|sse|stream)\b/i;

export default createRule({
  ...API_RULE,
  name: "no-credentials-in-query",
  description: "API keys, passwords and tokens that are read from the query string",
  check({ source, report }) {
    for (const { inputs, routes } of handlersIn(source)) {
      const needsTokenInUrl = routes.some((route) => isOneTimeLink(route) || HEADERLESS.test(route.path));
      for (const { part, field = "", at, isKey } of inputs) {
        const name = wordsOf(field).join("");
        if (part !== "query" || !(isKey ?? CREDENTIAL.test(name)) || (needsTokenInUrl && !name.startsWith("p")))
          continue;
        report(at, `\`${field}\` in a URL ends up in logs and browser history. Take it from a header or the body.`);
      }
    }
  },
});
