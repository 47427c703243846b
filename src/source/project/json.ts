import type * as Jsonc from "jsonc-parser";
import { load } from "../../package.js";
import { Project } from "./project.js";
import { Source, sourceAt } from "./source.js";

/** A JSON object that may have comments and trailing commas. A missing or broken file gives nothing. */
export function jsonAt(project: Project, name: string): object | undefined {
  return project.files.has(name) ? sourceAt(project, name)?.derive(parse) : undefined;
}

function parse({ text }: Source): object | undefined {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    const errors: Jsonc.ParseError[] = [];
    value = (load("jsonc-parser") as typeof Jsonc).parse(text, errors, { allowTrailingComma: true });
    if (errors.length > 0) return undefined;
  }
  return typeof value === "object" && value !== null ? value : undefined;
}

/** Nothing for a text that is not JSON. */
export function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
