import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { readsLinkToken, serves, wayOut } from "../../src/models/http/kinds.js";
import { areListed } from "../../src/models/http/route-globs.js";
import { wordsOf } from "../../src/source/text/casing.js";

const CREDENTIAL =
  /^(?:x)?(?:(?:api|access|secret|private|auth)key|(?:access|auth|api|bearer|session|refresh|jwt|private)?token|jwt|(?:client|api|app)?secret|password|passwd|passphrase|pwd|authorization)$/;

const PASSWORD = /^(?:password|passwd|passphrase|pwd)$/;

/** A browser can put no header on these requests. */
const HEADERLESS = /\b(?:ws|websocket|socket|sse|stream)\b/i;

export default createRule({
  ...API_RULE,
  name: "no-credentials-in-query",
  description: "API keys, passwords and tokens that are read from the query string",
  options: { allow: texts() },
  check({ source, options, settings, report }) {
    const routes = options.allow.filter((entry) => entry.includes("/"));
    for (const handler of handlersIn(source)) {
      const needsTokenInUrl = (): boolean =>
        serves(handler, settings, "link", "callback", "webhook", "job") ||
        handler.routes.some(({ path }) => HEADERLESS.test(path));
      // A token that is read twice is one finding.
      const seen = new Set<string>();
      for (const input of handler.inputs) {
        const { part, field = "", at, isKey } = input;
        const isForLink = (): boolean => input.goesTo?.(readsLinkToken) ?? false;
        const name = wordsOf(field).join("");
        if (part !== "query" || !(isKey ?? CREDENTIAL.test(name)) || seen.has(at.file + name)) continue;
        seen.add(at.file + name);
        if (options.allow.includes(field) || areListed(handler.routes, routes)) continue;
        if (!PASSWORD.test(name) && (needsTokenInUrl() || isForLink())) continue;
        // A token may also be a coin, or a word of a text.
        if (name === "token" && input.isOnlyShown?.()) continue;
        report(
          at,
          `\`${field}\` in a URL ends up in logs and browser history. Take it from a header or the body. ${wayOut("link", "callback")}`,
        );
      }
    }
  },
});
