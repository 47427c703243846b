import { wordsOf } from "../../source/text/casing.js";
import type { Field, Response } from "../http/model.js";
import { jsonOf, type Operation, type Reply } from "./operation.js";
import type { Property, Schema } from "./schema.js";

const MAX_DEPTH = 4;

/** A reply in a document, as the HTTP model sees it. */
export function responseOf(reply: Reply, { replies, pathAt }: Operation): Response {
  const at = reply.at.site;
  const schema = jsonOf(reply);
  // Beside a success, `default` is the error. A range is given a status that no rule singles out.
  const fallback = replies.some(({ status }) => status.startsWith("2")) ? 599 : NaN;
  const status = reply.status === "DEFAULT" ? fallback : Number(reply.status.replace("XX", "99"));
  const isAboutErrors = /error|problem|fail/i.test(pathAt.key);
  const fails = schema && status < 300 && !isAboutErrors && [schema, ...schema.branches].some(describesFailure);
  let fields: Field[] | undefined;
  return {
    at,
    inHandler: at,
    sentAt: at,
    statuses: [status],
    bareStatuses: [],
    hasBody: [...reply.schemas.values()].some(({ types }) => types.some((type) => type !== "null")),
    get fields() {
      return (fields ??= fieldsOf(schema, "writeOnly"));
    },
    isShapeKnown: schema?.isKnown === true,
    failure: fails ? { at, restatus: () => undefined } : undefined,
    leak: undefined,
    mayHaveHeader: (name) =>
      !reply.isKnown || reply.headers.some((each) => each.name.toLowerCase() === name.toLowerCase()),
  };
}

/** The properties of a body, nearest first, but for those that never travel in this direction. */
export function fieldsOf(body: Schema | undefined, hidden: "readOnly" | "writeOnly"): Field[] {
  const fields: Field[] = [];
  const pending = new Map<Schema, string[]>(body ? [[body, []]] : []);
  for (const [schema, parents] of pending) {
    const { elements } = schema;
    if (elements && !pending.has(elements)) pending.set(elements, parents);
    for (const property of schema.properties.values()) {
      if (property.schema.is(hidden) || property.at.get(hidden)?.content === true) continue;
      fields.push({
        name: property.name,
        at: property.at.site,
        parents,
        holder: schema.name,
        holds: holdingOf(property),
      });
      if (parents.length < MAX_DEPTH && !pending.has(property.schema))
        pending.set(property.schema, [...parents, property.name]);
    }
  }
  return fields;
}

function holdingOf({ name, schema }: Property): Field["holds"] {
  const [type, other] = schema.types.filter((each) => each !== "null");
  if (other) return "data";
  if (type === "boolean" || type === "object") return type;
  if (schema.choices) return "constant";
  const isTime =
    /^(?:at|timestamp|ts)$/.test(wordsOf(name).at(-1) ?? "") || /unix|epoch/.test(schema.keyword("format")?.text ?? "");
  if (type === "integer" || type === "number") return isTime ? "epoch time" : "data";
  return type === "string" ? "text" : "data";
}

const ERROR_FIELD = /^(?:errors?|error_?(?:code|message|description)|code|message|status|details?|success|ok)$/i;

/** Whether every body of this schema says that the request failed. */
function describesFailure(schema: Schema): boolean {
  const isAlways = (name: string, value: unknown): boolean =>
    schema.properties.get(name)?.schema.choices?.every((each) => each === value) === true;
  const names = schema.branches.length > 0 ? [] : [...schema.properties.keys()];
  if (names.length === 0) return false;
  const isOnlyError = names.every((name) => ERROR_FIELD.test(name));
  const error = schema.properties.get("error")?.schema.types;
  const hasError = error && !error.includes("null") && !error.includes("boolean");
  return (
    isAlways("success", false) ||
    isAlways("ok", false) ||
    (isOnlyError && (isAlways("status", "error") || /Error(?:Response|Body)?$/.test(schema.name))) ||
    (isOnlyError &&
      hasError === true &&
      (schema.requires("error") || !names.some((name) => /^(?:success|ok|status)$/.test(name))))
  );
}
