import path from "node:path";
import { text as readAll } from "node:stream/consumers";
import { locate } from "../../constitution/locate.js";
import type { Catalog } from "../../engine/create-rule.js";
import { commitOf, repositoryOf, unlessGitFails } from "../../source/project/git.js";
import { nameIn } from "../../source/project/names.js";
import { statOf } from "../../source/project/watch.js";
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
import { CACHE_FLAG, openRulebook, openTarget } from "../target.js";
import { inform, object } from "./answer.js";
import { readEvent } from "./event.js";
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
    const outcomes =
      event.kind === "edit" ? afterEdit(event.files, event.cwd, flags, catalog) : atStop(event.cwd, flags, catalog);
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

function afterEdit(files: readonly string[], cwd: string, flags: Flags, catalog: Catalog): Outcome[] {
  const isNamed = Boolean(flags.root ?? flags.constitution);
  const homeOf = (file: string): string =>
    isNamed ? process.cwd() : (locate({ from: path.dirname(file) })?.root ?? "");
  const groups = groupBy(
    files.filter((file) => statOf(file)?.isFile()),
    homeOf,
  );
  return Array.from(groups).flatMap(([home, group]) => {
    // A workspace's root speaks for its packages, and has articles of its own for them.
    const outer = !isNamed && nameIn(cwd, home) ? openRulebook(flags, catalog, cwd) : undefined;
    const isMember = outer?.packages.has(outer.project.nameOf(home) ?? "") === true;
    const rulebook = isMember ? outer : home ? openRulebook(flags, catalog, home) : undefined;
    const names = group.flatMap((file) => rulebook?.project.nameOf(file) ?? []);
    if (!rulebook || names.length === 0) return [];
    const notes: string[] = [];
    const allowance = allowanceOf(rulebook.project);
    const results = saveFixes(rulebook, checkFiles(rulebook, names, true), notes);
    const isConcerned = results.length > 0 || names.some((name) => rulebook.isOwn(name));
    return outcomeOf(buildReport(rulebook, results, allowance, enumerate(names, "and", 3), notes), isConcerned, notes);
  });
}

/** This also catches what was edited through a shell. With no commit to compare with, everything has changed. */
function atStop(cwd: string, flags: Flags, catalog: Catalog): Outcome[] {
  const hasCommit = repositoryOf(cwd) !== undefined && unlessGitFails(() => commitOf(cwd, "HEAD")) !== undefined;
  const target = openTarget(
    { ...flags, since: hasCommit ? "HEAD" : undefined },
    [],
    catalog,
    flags.root ? undefined : cwd,
  );
  if (!target) return [];
  const { rulebook, names, change } = target;
  const results = [...checkFiles(rulebook, names, false), ...affectedBy(target)];
  const isConcerned = results.length > 0 || !change;
  return [
    outcomeOf(buildReport(rulebook, results, allowanceOf(rulebook.project), "What has changed", []), isConcerned, []),
  ];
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
