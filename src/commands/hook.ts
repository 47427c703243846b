import fs from "node:fs";
import path from "node:path";
import { text as readAll } from "node:stream/consumers";
import { isRecord } from "../constitution/fields.js";
import { groupBy } from "../source/text/groups.js";
import { Refusal } from "../source/text/refusal.js";
import { allowanceOf } from "./check/baseline.js";
import { checkFiles } from "./check/batches.js";
import { buildReport } from "./check/build-report.js";
import { saveFixes } from "./check/save-fixes.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "./define-command.js";
import { printable } from "./report/escaping.js";
import type { Report, ReportedFinding } from "./report/model.js";
import { CACHE_FLAG, openRulebook } from "./target.js";

/** An agent's context is small, and the first few of an article's findings show what to do. */
const MOST_PER_ARTICLE = 10;

export default defineCommand({
  usage: "hook [flags] < event.json",
  about:
    "Reads a Claude Code PostToolUse event, applies L1 fixes to the edited file, and exits 2 with what still blocks.",
  flags: { ...CACHE_FLAG, ...LOCATION_FLAGS },
  operands: 0,
  async run(flags, _operands, catalog) {
    const file = editedFile(process.stdin.isTTY ? "" : await readAll(process.stdin));
    const rulebook =
      file && fs.existsSync(file)
        ? openRulebook(flags, catalog, flags.root || flags.constitution ? undefined : path.dirname(file))
        : undefined;
    const name = file && rulebook?.project.nameOf(file);
    if (!rulebook || !name) return EXIT.clear;

    const notes: string[] = [];
    const allowance = allowanceOf(rulebook.project);
    const results = saveFixes(rulebook, checkFiles(rulebook, [name], true), notes);
    const report = buildReport(rulebook, results, allowance, name, notes);
    const blocking = report.findings.filter((finding) => finding.blocking);
    const problems = report.problems.filter(
      (problem) => problem.blocking && (results.length > 0 || rulebook.isOwn(name)),
    );
    const fixed = describe(`These were fixed in ${name}, so read it again before you edit it:`, report.fixed, report);

    if (blocking.length > 0 || problems.length > 0) {
      const broken = problems.map(({ file: at, line, message }) => printable(`${at}:${line} ${message}`));
      process.stderr.write(
        `${[...describe(`${name} breaks ${report.standard}. Mend these:`, blocking, report), ...broken, ...fixed, ...notes].join("\n")}\n`,
      );
      return EXIT.failed;
    }
    const additionalContext = [...fixed, ...describe("Advice, which does not block:", report.findings, report)].join(
      "\n",
    );
    if (additionalContext)
      process.stdout.write(
        `${JSON.stringify({ hookSpecificOutput: { hookEventName: "PostToolUse", additionalContext } })}\n`,
      );
    return EXIT.clear;
  },
});

/** Nothing for an event that is not about a file, such as a shell command's. */
function editedFile(input: string): string | undefined {
  let event: unknown;
  try {
    event = JSON.parse(input.replace(/^\uFEFF/, ""));
  } catch {
    event = undefined;
  }
  if (!isRecord(event))
    throw new Refusal("Standard input is not a JSON event. Run `constitution hook` as a PostToolUse hook.");
  const { file_path: file } = isRecord(event.tool_input) ? event.tool_input : {};
  const isEdit = event.tool_name !== "Read" && (event.hook_event_name ?? "PostToolUse") === "PostToolUse";
  return isEdit && typeof file === "string"
    ? path.resolve(typeof event.cwd === "string" ? event.cwd : "", file)
    : undefined;
}

function describe(heading: string, findings: readonly ReportedFinding[], { articles }: Report): string[] {
  const sections = Array.from(
    groupBy(findings, ({ id }) => id),
    ([id, group]) => {
      const article = articles.find((each) => each.id === id);
      const places = group
        .slice(0, MOST_PER_ARTICLE)
        .map(({ file, line, column, message }) => `  ${file}:${line}:${column} ${message}`);
      const more = group.length > places.length ? [`  and ${group.length - places.length} more`] : [];
      return [
        `${id} ${article?.name ?? ""} (${article?.level ?? ""})`,
        ...places,
        ...more,
        ...(article?.rationale ? [`  Why: ${article.rationale}`] : []),
      ];
    },
  );
  return findings.length > 0 ? [heading, ...sections.flat()].map(printable) : [];
}
