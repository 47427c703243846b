import { createRule } from "../../src/engine/create-rule.js";
import { flag, someOf, texts } from "../../src/engine/rule-options.js";
import { handlersIn, SERVER_RULE } from "../../src/models/api.js";
import { kindOf } from "../../src/models/http/kinds.js";
import type { Route } from "../../src/models/http/model.js";
import { isListed } from "../../src/models/http/route-globs.js";
import type { RouteKind } from "../../src/source/text/route-kinds.js";

const NAMES = { body: "request body", query: "query string", params: "path's parameters" };

export default createRule({
  ...SERVER_RULE,
  name: "require-input-validation",
  description: "request bodies that are used with no check",
  options: { inputs: someOf(["body", "query", "params"], ["body"]), requireSchema: flag(false), allow: texts() },
  check({ source, options, settings, report, doubt }) {
    const by = { validators: settings.validators ?? [], schemaOnly: options.requireSchema };
    for (const route of handlersIn(source).flatMap(({ routes }) => routes)) {
      for (const part of isListed(route, options.allow) ? [] : options.inputs) {
        const read = route.uncheckedRead(part, by);
        if (!read || passesAllOn(route) || comesFromPartner(route, kindOf(route, settings))) continue;
        const input = route.name === undefined ? NAMES[part] : `client's input to \`${route.name}\``;
        if (read.unknown)
          doubt(
            read.at,
            `It is not known whether the ${input} is checked, because ${read.unknown.why}. Name a validator in \`settings.validators\`.`,
          );
        else
          report(
            read.at,
            `Nothing checks the ${input} before use. Validate ${part === "params" ? "them" : "it"} with a schema.`,
          );
      }
    }
  },
});

/** A route for every method and every path below it stands in for another server, which knows the fields. */
function passesAllOn({ method, path, segments, handler }: Route): boolean {
  const methods: string[] = handler.routes.flatMap((route) => (route.path === path ? route.method : []));
  const takesAll = method === "ALL" || ["GET", "POST", "PUT", "DELETE"].every((each) => methods.includes(each));
  return takesAll && segments.length > 1 && segments.at(-1)?.text === "*";
}

/** A protocol's messages are its library's to check, and a sender that proves itself is trusted with its own format. */
function comesFromPartner(route: Route, kind: RouteKind): boolean {
  if (route.name !== undefined) return false;
  if (kind === "callback" || kind === "rpc")
    return kind === "callback" || route.mentions(/trpc|mcp|graphql|json-?rpc/i);
  return (kind === "webhook" || kind === "job") && route.mentions(/signature|hmac|secret/i);
}
