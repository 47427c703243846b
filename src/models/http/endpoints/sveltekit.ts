import { is } from "../../../source/syntax/nodes.js";
import { evaluate } from "../../values/evaluate.js";
import type { Frame } from "../../values/frame.js";
import { propertiesOf } from "../../values/members.js";
import { expressionOf } from "../../values/value.js";
import { redirects, sendsWithInit, sendsWithStatus } from "../frameworks/web-response.js";
import { CONTEXT, type Dialect } from "../handling/dialect.js";
import { byFile, dependsOn, exportedEndpoints, pathOfFolders } from "./by-file.js";
import { CONTEXT_INPUTS } from "./dialects.js";
import { firstExportOf, hooksInTurn } from "./exported-code.js";
import type { Endpoint } from "./style.js";

const ENDPOINT: Dialect = {
  name: "sveltekit",
  argumentsFor: () => [CONTEXT],
  inputs: CONTEXT_INPUTS,
  replies: {
    packages: /^@sveltejs\/kit$/,
    byName: {
      json: sendsWithInit,
      text: sendsWithInit,
      fail: sendsWithStatus("init"),
      error: sendsWithStatus("thrown"),
      redirect: redirects("thrown"),
    },
  },
};

const FORM_ACTION: Dialect = { ...ENDPOINT, returnsBody: true };

export const svelteKit = byFile({
  name: "SvelteKit",
  config: "svelte.config",
  // No other framework has files by these names.
  isUsedBy: (file) => file.name.includes("/+") || dependsOn(file, "@sveltejs/kit"),
  files: /^src\/routes\/((?:[^/]+\/)*)\+(?:page\.)?server\.[jt]s$/,
  pathOf,
  basePath: "base",
  endpointsIn: (frame, { name }) =>
    name.includes("/+page.") ? formActionsIn(frame) : exportedEndpoints(frame, ENDPOINT, { fallback: "ALL" }),
  hooks: {
    files: /^src\/hooks\.server(?:\/index)?\.[jt]s$/,
    dialect: ENDPOINT,
    in: (frame) => hooksInTurn(firstExportOf(frame, "handle")),
  },
});

function formActionsIn(frame: Frame): Endpoint[] {
  return exportedEndpoints(frame, FORM_ACTION, { actions: "POST" }, new Set()).flatMap((all): Endpoint[] => {
    const object = evaluate(all.handler);
    const { known, rest } = object.kind === "object" ? propertiesOf(object) : { known: [], rest: [all.handler] };
    return [...known.values(), ...rest].map((handler) => {
      const written = expressionOf(handler);
      const property = written?.frame.source === frame.source ? written.node.parent : undefined;
      return {
        ...all,
        kind: "page",
        handler,
        call: is(property, "Property") ? { node: property.key, frame } : all.call,
      };
    });
  });
}

/** `[id=integer]` names a matcher, `[[lang]]` is optional, and `[x+2e]` is a character by its code. */
function pathOf(stem: string): string {
  return pathOfFolders(stem)
    .replace(/=\w+\]/g, "]")
    .replace(/\/\[\[(\w+)\]\]/g, "{/:$1}")
    .replace(/\[[xu]\+([\da-f]{2,5})\]/gi, (_, code: string) => String.fromCodePoint(parseInt(code, 16)));
}
