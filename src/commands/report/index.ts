import { github } from "./github.js";
import { json } from "./json.js";
import { markdown } from "./markdown.js";
import type { Report } from "./model.js";
import { sarif } from "./sarif.js";
import { stylish } from "./stylish.js";

export const FORMATS = { stylish, json, sarif, github, markdown } satisfies Record<string, (report: Report) => string>;
export type Format = keyof typeof FORMATS;
