import { nodeStyle } from "../frameworks/node-response.js";
import { type Dialect, REQUEST, RESPONSE } from "../handling/dialect.js";
import type { Part } from "../model.js";

/** The ways to read the body of a web `Request`, which lies at `trail`. */
export function bodyReadsAt(trail: string): Record<string, Part> {
  const reads = ["json()", "formData()", "clone().json()", "clone().formData()"];
  return Object.fromEntries(reads.map((read) => [trail + read, "body"]));
}

/** `(request) => Response`. */
export const WEB: Dialect = {
  name: "web",
  argumentsFor: () => [REQUEST],
  inputs: { ...bodyReadsAt("<request>"), "<request>params": "params" },
};

/** `(req, res) => void`. */
export const NODE: Dialect = { name: "node", argumentsFor: () => [REQUEST, RESPONSE], ...nodeStyle };

/** What a handler reads from a context like `{ request, url, params }`. */
export const CONTEXT_INPUTS: Record<string, Part> = {
  ...bodyReadsAt("<context>request."),
  "<context>url.searchParams": "query",
  "<context>params": "params",
};
