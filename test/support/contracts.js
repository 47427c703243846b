import { reportChanges } from "../../src/commands/diff/report.ts";
import { MemoryStore } from "../../src/source/project/memory-store.ts";
import { Project } from "../../src/source/project/project.ts";

const projectOf = (files) => new Project("/project", new MemoryStore(files));

/** Compares two maps of files in this process. The verdict is `blocks`, `advises` or `passes`. */
export function compare(before, after) {
  const { findings, problems, notes } = reportChanges(projectOf(before), projectOf(after), "main");
  const verdict = findings.some(({ blocking }) => blocking) ? "blocks" : findings.length > 0 ? "advises" : "passes";
  return { verdict, findings, problems, notes, says: findings.map(({ message }) => message.replace(/\. .*/, "")) };
}

export const TEXT = { type: "string" };
export const WHOLE = { type: "integer" };
export const object = (properties, ...required) => ({ type: "object", properties, required });
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const content = (schema, type = "application/json") => ({ content: { [type]: { schema } } });

/** A document with the one operation `POST /pets`. */
export const operation = (post, more = {}) => ({
  "api.json": JSON.stringify({ openapi: "3.1.0", paths: { "/pets": { post } }, ...more }, null, 1),
});
export const takes = (schema, schemas, more) =>
  operation({ requestBody: content(schema) }, { components: { schemas }, ...more });
export const gives = (schema, schemas, more) =>
  operation({ responses: { 200: content(schema) } }, { components: { schemas }, ...more });
