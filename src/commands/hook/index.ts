import path from "node:path";
import { text as readAll } from "node:stream/consumers";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { commitOf, repositoryOf, unlessGitFails } from "../../source/project/git.js";
import { folderOf } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { realPathOf, statOf } from "../../source/project/watch.js";
import { groupBy } from "../../source/text/groups.js";
import { enumerate } from "../../source/text/phrases.js";
import { affectedBy } from "../check/affected.js";
import { allowanceOf } from "../check/baseline.js";
import { checkFiles } from "../check/batches.js";
import { buildReport } from "../check/build-report.js";
import { saveFixes } from "../check/save-fixes.js";
import { defineCommand, EXIT, LOCATION_FLAGS, type Values } from "../define-command.js";
import { printable } from "../report/escaping.js";
import type { Report, ReportedFinding } from "../report/model.js";
import { CACHE_FLAG, changedSince, targetIn } from "../target.js";
import { inform, object } from "./answer.js";
import { readEvent } from "./event.js";
import { rulebooksOver } from "./rulebooks.js";
const FLAGS = { ...CACHE_FLAG, ...LOCATION_FLAGS };
type Flags = Values<typeof FLAGS>;

/** An agent's context is small, and the first few of an article's findings show what to do. */
const MOST_PER_ARTICLE = 10;

/** Lines for the agent. */
interface Outcome {
  blocking: string[];
  fixed: string[];
  advice: string[];
}

export default defineCommand({
  usage: "hook [flags] < event.json",
  about:
    "Reads a coding agent's event. After an edit it applies L1 fixes and says what still blocks. At a stop it checks all that has changed.",
  flags: FLAGS,
  operands: 0,
  async run(flags, _operands, catalog) {
    const event = readEvent(process.stdin.isTTY ? "" : await readAll(process.stdin));
    if (event.kind === "other") return EXIT.clear;
    const outcomes = event.kind === "edit" ? afterEdit(event.files, flags, catalog) : atStop(event.cwd, flags, catalog);
    const [blocking, fixed, advice] = (["blocking", "fixed", "advice"] as const).map((part) =>
      outcomes.flatMap((each) => each[part]).join("\n"),
    );

    if (event.kind === "stop" && event.isRepeat) {
      // Sending it back again could go on for ever, so only its user is told.
      if (blocking) process.stderr.write(`${blocking}\n`);
      return EXIT.clear;
    }
    if (blocking) return object(event, [blocking, fixed].filter(Boolean).join("\n"));
    return event.kind === "edit" ? inform(event, [fixed, advice].filter(Boolean).join("\n")) : EXIT.clear;
  },
});

function afterEdit(files: readonly string[], flags: Flags, catalog: Catalog): Outcome[] {
  // An edit through a link changes the file behind it too.
  const edited = files.filter((file) => statOf(file)?.isFile()).flatMap((file) => [realPathOf(file), file]);
  const told = new Set<string>();
  const folders = edited.map((file) => path.dirname(file));
  return rulebooksOver(folders, flags, catalog).flatMap((rulebook) => {
    const names = [...new Set(edited.flatMap((file) => rulebook.project.nameOf(file) ?? []))];
    if (names.length === 0) return [];
    const notes: string[] = [];
    const allowance = allowanceOf(rulebook.project);
    const results = saveFixes(rulebook, checkFiles(rulebook, names, true), notes);
    const isConcerned = results.length > 0 || mayGoUnjudged(rulebook, names);
    const report = buildReport(rulebook, results, allowance, enumerate(names, "and", 3), notes);
    rulebook.project.save();
    return outcomeOf(withoutRepeats(report, told), isConcerned, notes);
  });
}

/** This also catches what was edited through a shell. With no commit to compare with, everything has changed. */
function atStop(cwd: string, flags: Flags, catalog: Catalog): Outcome[] {
  const top = repositoryOf(cwd);
  const hasCommit = top !== undefined && unlessGitFails(() => commitOf(cwd, "HEAD")) !== undefined;
  const changed = top === undefined ? [] : hasCommit ? changedSince(top, "HEAD") : Project.snapshot(top).files.names();
  const folders = [cwd, ...changed.map((name) => path.join(top ?? cwd, folderOf(name)))];
  const told = new Set<string>();
  return rulebooksOver(folders, flags, catalog).map((rulebook) => {
    const target = targetIn(rulebook, { since: hasCommit ? "HEAD" : undefined }, []);
    const results = [...checkFiles(rulebook, target.names, false), ...affectedBy(target)];
    const report = buildReport(rulebook, results, allowanceOf(rulebook.project), "What has changed", []);
    rulebook.project.save();
    const isConcerned = results.length > 0 || !target.change || mayGoUnjudged(rulebook, target.names);
    return outcomeOf(withoutRepeats(report, told), isConcerned, []);
  });
}

/** Whether what is broken in a constitution could have covered one of some files. What was not read could cover any. */
function mayGoUnjudged(rulebook: Rulebook, names: readonly string[]): boolean {
  const broken = rulebook.articles.filter(({ state }) => state === "broken");
  const isPartlyRead = [rulebook, ...rulebook.packages.values()].some(({ constitution }) =>
    constitution.problems.some(({ blocking }) => blocking),
  );
  return names.some((name) => isPartlyRead || rulebook.isOwn(name) || broken.some(({ inScope }) => inScope(name)));
}

/** A constitution that extends the one above it finds what that one has. */
function withoutRepeats(report: Report, told: Set<string>): Report {
  const keyOf = ({ file, line, column, id, blocking }: ReportedFinding): string =>
    [path.join(report.root, file), line, column, id, blocking].join();
  const findings = report.findings.filter((finding) => !told.has(keyOf(finding)));
  for (const finding of findings) told.add(keyOf(finding));
  return { ...report, findings };
}

/** A broken constitution is told only to an agent whose work it `isConcerned` with. */
function outcomeOf(report: Report, isConcerned: boolean, notes: readonly string[]): Outcome {
  const { target, standard, findings, problems } = report;
  const broken = problems
    .filter(({ blocking }) => blocking && isConcerned)
    .map(({ file, line, message }) => printable(`${file}:${line} ${message}`));
  const blocking = [
    ...describe(
      `${target} breaks ${standard}. Mend these:`,
      findings.filter((each) => each.blocking),
      report,
    ),
    ...broken,
  ];
  return {
    blocking: blocking.length > 0 ? [...blocking, ...notes] : [],
    fixed: describe(`These were fixed in ${target}, so read it again before you edit it:`, report.fixed, report),
    advice: describe("Advice, which does not block:", findings, report),
  };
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
