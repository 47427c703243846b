import { spansOfText } from "../syntax/spans.js";
import { applyEdits } from "../text/edits.js";
import type { Project } from "./project.js";
import { type Source, sourceAt } from "./source.js";

/** A JSON object that may have comments and trailing commas. A missing or broken file gives nothing. */
export function jsonAt(project: Project, name: string): object | undefined {
  return project.files.has(name) ? sourceAt(project, name)?.derive(parse) : undefined;
}

function parse({ text }: Source): object | undefined {
  const comments = spansOfText(".jsonc", text).comments.map(({ range }) => ({ range, text: "" }));
  try {
    const value: unknown = JSON.parse(applyEdits(text, comments).replace(/,(?=\s*[}\]])/g, ""));
    return typeof value === "object" && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}
