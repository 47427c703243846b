import type * as Jsonc from "jsonc-parser";
import { load } from "../../package.js";
import { Project } from "./project.js";
import { Source, sourceAt } from "./source.js";

/** A JSON object that may have comments and trailing commas. A missing or broken file gives nothing. */
export function jsonAt(project: Project, name: string): object | undefined {
  return parsedAt(project, name).value;
}

/** What is wrong with such a file if it exists, as in "tsconfig.json:3 does not parse". */
export function faultIn(project: Project, name: string): string | undefined {
  return parsedAt(project, name).fault;
}

function parsedAt(project: Project, name: string): { value?: object; fault?: string } {
  if (!project.files.has(name)) return {};
  return sourceAt(project, name)?.derive(parse) ?? { fault: `${name} cannot be read` };
}

function parse(source: Source): { value?: object; fault?: string } {
  let value = parseOrNothing(source.text);
  if (value === undefined) {
    const errors: Jsonc.ParseError[] = [];
    const options = { allowTrailingComma: true, allowEmptyContent: true };
    value = (load("jsonc-parser") as typeof Jsonc).parse(source.text, errors, options);
    if (errors[0]) return { fault: `${source.name}:${source.lines.positionOf(errors[0].offset).line} does not parse` };
  }
  return typeof value === "object" && value !== null ? { value } : {};
}

/** Nothing for a text that is not JSON. */
export function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
