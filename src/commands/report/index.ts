import { github } from "./github.js";
import { gitlab } from "./gitlab.js";
import { json } from "./json.js";
import { markdown } from "./markdown.js";
import type { Report } from "./model.js";
import { sarif } from "./sarif.js";
import { stylish } from "./stylish.js";

export const FORMATS = { stylish, json, sarif, github, gitlab, markdown } satisfies Record<
  string,
  (report: Report) => string
>;
export type Format = keyof typeof FORMATS;
