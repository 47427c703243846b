import { PACKAGE_NAME, VERSION } from "../../package.js";
import type { Report } from "./model.js";
import { repositoryPaths } from "./repository-paths.js";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";

/** SARIF 2.1.0. Articles are its rules, and problems in the constitution are notifications. */
export function sarif(report: Report): string {
  const pathOf = repositoryPaths(report.root);
  const locate = (file: string, region: object): object[] => {
    const uri = pathOf(file).split("/").map(encodeURIComponent).join("/");
    return [{ physicalLocation: { artifactLocation: { uri }, region } }];
  };
  const articles = report.articles.filter(
    ({ id }, index) => report.articles.findIndex((other) => other.id === id) === index,
  );
  const rules = articles.map(({ id, name, rationale, level, category, status, baselined }) => ({
    id,
    shortDescription: message(name || id),
    ...(rationale && { fullDescription: message(rationale) }),
    defaultConfiguration: { level: level === "L3" ? "warning" : "error" },
    properties: { level, category, status, baselined },
  }));
  const results = report.findings.map(
    ({ id, level, blocking, modelJudged, file, line, column, endLine, endColumn, message: text }) => ({
      ruleId: id,
      ruleIndex: rules.findIndex((rule) => rule.id === id),
      level: blocking ? "error" : "warning",
      message: message(text),
      locations: locate(file, { startLine: line, startColumn: column, endLine, endColumn }),
      properties: { level, modelJudged },
    }),
  );
  const notifications = report.problems.map(({ file, line, message: text, blocking }) => ({
    level: blocking ? "error" : "warning",
    message: message(text),
    locations: locate(file, { startLine: line }),
  }));
  const invocation = {
    executionSuccessful: !report.problems.some(({ blocking }) => blocking),
    toolConfigurationNotifications: notifications,
  };
  const run = {
    tool: { driver: { name: PACKAGE_NAME, version: VERSION, rules } },
    invocations: [invocation],
    columnKind: "utf16CodeUnits",
    results,
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, null, 2)}\n`;
}

/** SARIF reads `{0}` as a placeholder and `[a](b)` as a link. */
function message(text: string): { text: string } {
  return { text: text.replace(/\{\d+\}/g, "{$&}").replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]") };
}
