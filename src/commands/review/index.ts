import { count } from "../../source/text/phrases.js";
import { buildReport } from "../check/build-report.js";
import { defineCommand, EXIT } from "../define-command.js";
import { ask, secondsOf, TIMEOUT_FLAG } from "../model/ask.js";
import { deliver, deliverNothing, FORMAT_FLAG } from "../output.js";
import type { ReportedFinding } from "../report/model.js";
import { openTarget, TARGET_FLAGS } from "../target.js";
import { type Assignment, assignmentsFor, batchesOf, briefFor } from "./brief.js";
import { type Material, materialOf } from "./material.js";
import { Verdicts } from "./verdicts.js";
import { readReply, verify } from "./reply.js";
import { groupBy } from "../../source/text/groups.js";

export default defineCommand({
  usage: "review [flags] [paths]",
  about:
    "Prints a brief with the manual articles and statements, and the files or changes in their scope, for a person or a model.",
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
    const { rulebook, names, label, difference } = target;
    const assignments = assignmentsFor(rulebook, names);
    const materials = [...new Set(assignments.flatMap((each) => each.names))]
      .sort()
      .flatMap((name) => materialOf(rulebook, name, difference) ?? []);
    const command = flags.with;
    if (command === undefined) {
      process.stdout.write(
        assignments.length > 0
          ? briefFor(assignments, materials, batchesOf(materials).length <= 1)
          : "No article or statement is manual, so there is nothing to review.\n",
      );
      return EXIT.clear;
    }

    const verdicts = new Verdicts(rulebook.project.cache, command);
    const { findings, dropped } = await judge(assignments, materials, verdicts, (brief) =>
      ask(command, brief, seconds),
    );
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
        filesChecked: materials.length,
        articles,
        findings,
        statements: undefined,
        problems: report.problems.filter(({ blocking }) => blocking),
      },
      flags.format,
    );
  },
});

/** Asks about each file under each rule that has no verdict yet. `dropped` counts the claims that did not hold. */
async function judge(
  assignments: readonly Assignment[],
  materials: readonly Material[],
  verdicts: Verdicts,
  answer: (brief: string) => Promise<string>,
): Promise<{ findings: ReportedFinding[]; dropped: number }> {
  const scopes = new Map(assignments.map((each) => [each, new Set(each.names)]));
  const rulesFor = ({ source }: Material): Assignment[] =>
    assignments.filter((each) => scopes.get(each)?.has(source.name));
  const openFor = (material: Material): Assignment[] =>
    rulesFor(material).filter((each) => !verdicts.get(material, each));
  let strays = 0;
  for (const batch of batchesOf(materials.filter((each) => openFor(each).length > 0))) {
    const open = new Set(batch.flatMap(openFor));
    const asked = assignments.filter((each) => open.has(each));
    const claims = readReply(await answer(briefFor(asked, batch, true)));
    const byPair = groupBy(claims, ({ file, id }) => `${file}\0${id}`);
    strays += claims.length;
    for (const material of batch)
      for (const rule of rulesFor(material).filter((each) => open.has(each))) {
        const own = byPair.get(`${material.source.name}\0${rule.id}`) ?? [];
        strays -= own.length;
        // A statement that its guide repeats shares one verdict.
        verdicts.set(material, rule, own.length > 0 ? own : (verdicts.get(material, rule) ?? []));
      }
    verdicts.save();
  }
  const verified = materials.flatMap((material) =>
    rulesFor(material).flatMap((rule) =>
      (verdicts.get(material, rule) ?? []).map((claim) => verify(claim, rule, material)),
    ),
  );
  const findings = verified.filter((finding) => finding !== undefined);
  return { findings, dropped: strays + verified.length - findings.length };
}
