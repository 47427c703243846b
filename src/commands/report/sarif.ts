import { PACKAGE_NAME, VERSION } from "../../package.js";
import { count } from "../../source/text/phrases.js";
import { fingerprintsOf } from "./fingerprints.js";
import { type Report, type ReportedFinding, weightiest } from "./model.js";
import { repositoryPaths } from "./repository-paths.js";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";

/** Of a longer run GitHub shows only this many, and past 25,000 it refuses the file. */
const MOST_RESULTS = 5000;
/** It refuses a longer description too. */
const MAX_DESCRIPTION = 1024;

/** SARIF 2.1.0. Articles are its rules, and problems in the constitution are notifications. */
export function sarif(report: Report): string {
  const pathOf = repositoryPaths(report.root);
  const locate = (file: string, region: object): object[] => {
    const uri = pathOf(file).split("/").map(encodeURIComponent).join("/");
    return [{ physicalLocation: { artifactLocation: { uri }, region } }];
  };
  const locateStep = ({
    file,
    line,
    column,
    message: text,
  }: NonNullable<ReportedFinding["steps"]>[number]): object => ({
    location: { ...locate(file, { startLine: line, startColumn: column })[0], message: message(text) },
  });
  const articles = report.articles.filter(
    ({ id }, index) => report.articles.findIndex((other) => other.id === id) === index,
  );
  const rules = articles.map(({ id, name, rationale, level, category, status, baselined }) => ({
    id,
    shortDescription: shortened(name || id),
    fullDescription: shortened(rationale || name || id),
    help: message(
      [rationale || name, `\`constitution explain ${id}\` says what it matches, and how to make an exception.`].join(
        "\n\n",
      ),
    ),
    defaultConfiguration: { level: level === "L3" ? "warning" : "error" },
    properties: { level, category, status, baselined },
  }));
  const [shown, fingerprints] = [weightiest(report.findings, MOST_RESULTS), fingerprintsOf(report.findings)];
  const indexes = new Map(rules.map(({ id }, index) => [id, index]));
  const results = shown.map((finding) => {
    const { id, level, blocking, modelJudged, file, line, column, endLine, endColumn, message: text } = finding;
    return {
      ruleId: id,
      ruleIndex: indexes.get(id),
      partialFingerprints: { "constitution/v1": fingerprints.get(finding) },
      level: blocking ? "error" : "warning",
      message: message(text),
      locations: locate(file, { startLine: line, startColumn: column, endLine, endColumn }),
      codeFlows: finding.steps && [{ threadFlows: [{ locations: finding.steps.map(locateStep) }] }],
      properties: { level, modelJudged },
    };
  });
  const left = report.findings.length - shown.length;
  const notifications = report.problems.map(({ file, line, message: text, blocking }) => ({
    level: blocking ? "error" : "warning",
    message: message(text),
    locations: locate(file, { startLine: line }),
  }));
  const invocation = {
    executionSuccessful: !report.problems.some(({ blocking }) => blocking),
    toolConfigurationNotifications: notifications,
    ...(left > 0 && {
      toolExecutionNotifications: [
        {
          level: "warning",
          message: message(`${count(left, "finding")} left out, advice first. \`--format json\` has them all.`),
        },
      ],
    }),
  };
  const run = {
    tool: { driver: { name: PACKAGE_NAME, version: VERSION, rules } },
    invocations: [invocation],
    columnKind: "utf16CodeUnits",
    results,
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, null, 2)}\n`;
}

function shortened(text: string): { text: string } {
  const whole = message(text);
  return whole.text.length <= MAX_DESCRIPTION
    ? whole
    : shortened(`${text.slice(0, Math.min(text.length - 50, MAX_DESCRIPTION - 1))}…`);
}

/** SARIF reads `{0}` as a placeholder and `[a](b)` as a link. */
function message(text: string): { text: string } {
  return { text: text.replace(/\{\d+\}/g, "{$&}").replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]") };
}
