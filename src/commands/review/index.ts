import { count } from "../../source/text/phrases.js";
import { buildReport } from "../check/build-report.js";
import { defineCommand, EXIT } from "../define-command.js";
import { ask, secondsOf, TIMEOUT_FLAG } from "../model/ask.js";
import { deliver, deliverNothing, FORMAT_FLAG } from "../output.js";
import type { ReportedFinding } from "../report/model.js";
import { openTarget, TARGET_FLAGS } from "../target.js";
import { assignmentsFor, batchesOf, briefFor } from "./brief.js";
import { readReply, verify } from "./reply.js";

export default defineCommand({
  usage: "review [flags] [paths]",
  about:
    "Prints a brief with the manual articles and statements, and the files in their scope, for a person or a model.",
  flags: {
    with: { value: "COMMAND", help: "Pipe the brief to this command, and gate on the findings that it prints as JSON" },
    ...TIMEOUT_FLAG,
    ...FORMAT_FLAG,
    ...TARGET_FLAGS,
  },
  async run(flags, paths, catalog) {
    const seconds = secondsOf(flags.timeout);
    const target = openTarget(flags, paths, catalog);
    if (!target) return deliverNothing(flags.format);
    const { rulebook, names, label } = target;
    const assignments = assignmentsFor(rulebook, names);
    const batches = batchesOf(rulebook, assignments);
    if (flags.with === undefined) {
      process.stdout.write(
        assignments.length > 0
          ? briefFor(assignments, batches.flat(), batches.length <= 1)
          : "No article or statement is manual, so there is nothing to review.\n",
      );
      return EXIT.clear;
    }

    const findings: ReportedFinding[] = [];
    let dropped = 0;
    for (const sources of batches) {
      const verified = readReply(await ask(flags.with, briefFor(assignments, sources, true), seconds)).map((claim) =>
        verify(claim, assignments, sources),
      );
      findings.push(...verified.filter((finding) => finding !== undefined));
      dropped += verified.filter((finding) => !finding).length;
    }

    const notes = [
      "These articles are model-judged.",
      ...(dropped > 0
        ? [`Dropped ${count(dropped, "finding")} whose article, file or quoted code was not at that place.`]
        : []),
    ];
    const report = buildReport(rulebook, [], () => undefined, label, notes);
    const articles = assignments.flatMap(({ id: assigned, names: { length: files } }) => {
      const found = findings.filter(({ id }) => id === assigned).length;
      const status = found > 0 ? "violated" : files > 0 ? "passed" : "no-files";
      return report.articles
        .filter(({ id }) => id === assigned)
        .map((article) => ({ ...article, status, files, findings: found, note: undefined }) as const);
    });
    return deliver(
      {
        ...report,
        filesChecked: batches.flat().length,
        articles,
        findings,
        statements: undefined,
        problems: report.problems.filter(({ blocking }) => blocking),
      },
      flags.format,
    );
  },
});
