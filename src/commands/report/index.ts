import { withGateAsFindings } from "./gate.js";
import { github } from "./github.js";
import { gitlab } from "./gitlab.js";
import { json } from "./json.js";
import { markdown } from "./markdown.js";
import type { Report } from "./model.js";
import { sarif } from "./sarif.js";
import { stylish } from "./stylish.js";

export const FORMATS = {
  stylish,
  json,
  sarif: (report) => sarif(withGateAsFindings(report)),
  github: (report) => github(withGateAsFindings(report)),
  gitlab: (report) => gitlab(withGateAsFindings(report)),
  markdown,
} satisfies Record<string, (report: Report) => string>;
export type Format = keyof typeof FORMATS;
