import path from "node:path";
import { text as readAll } from "node:stream/consumers";
import { isConstitutionFile } from "../../constitution/locate.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { CacheFolder, digestOf } from "../../source/project/cache-folder.js";
import { commitOf, repositoryOf, unlessGitFails } from "../../source/project/git.js";
import { folderOf } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { realPathOf, statOf } from "../../source/project/watch.js";
import { enumerate } from "../../source/text/phrases.js";
import { gateChangeIn } from "../amendments/gate-change.js";
import { affectedBy } from "../check/affected.js";
import { allowanceOf } from "../check/baseline.js";
import { checkFiles } from "../check/batches.js";
import { buildReport } from "../check/build-report.js";
import { saveFixes } from "../check/save-fixes.js";
import { defineCommand, EXIT, LOCATION_FLAGS, type Values } from "../define-command.js";
import { ASKING } from "../model/ask.js";
import type { Report, ReportedFinding } from "../report/model.js";
import { CACHE_FLAG, changedSince, deletedRulebooks, rootOf, targetIn } from "../target.js";
import { inform, object, tellUser } from "./answer.js";
import { type AgentEvent, readEvent } from "./event.js";
import { AGENTS, installHook } from "./install.js";
import { type Outcome, outcomeOf, withoutBaselined } from "./outcome.js";
import { rulebooksOver } from "./rulebooks.js";

const FLAGS = { ...CACHE_FLAG, ...LOCATION_FLAGS };
type Flags = Values<typeof FLAGS>;

export default defineCommand({
  usage: "hook [flags] < event.json",
  about:
    "Reads a coding agent's event. After an edit it applies L1 fixes and says what still blocks. At a stop it checks all that has changed.",
  flags: {
    install: { value: "AGENT", choices: AGENTS, help: "Add the hook to an agent's settings, and read no event" },
    ...FLAGS,
  },
  operands: 0,
  async run({ install, ...flags }, _operands, catalog) {
    if (install) return installHook(install, rootOf(flags.root));
    const input = process.stdin.isTTY ? "" : await readAll(process.stdin);
    if (process.env[ASKING]) return EXIT.clear;
    const event = readEvent(input);
    if (event.kind === "other") return EXIT.clear;
    const outcomes = event.kind === "edit" ? afterEdit(event.files, flags, catalog) : atStop(event.cwd, flags, catalog);
    const [blocking = "", fixed, advice, weakened = ""] = (["blocking", "fixed", "advice", "weakened"] as const).map(
      (part) => outcomes.flatMap((each) => each[part]).join("\n"),
    );
    const joined = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join("\n");
    if (event.kind === "edit")
      return blocking ? object(event, joined(blocking, fixed)) : inform(event, joined(fixed, advice));
    // Sending it back again could go on for ever, so only its user is told.
    if (event.isRepeat) return tellUser(event, joined(blocking, weakened));
    const text = joined(blocking, weakened && isNews(weakened, event) ? weakened : "");
    return text ? object(event, text) : EXIT.clear;
  },
});

/** An amendment that is meant stays until it is committed, and one conversation is sent back for it only once. */
function isNews(weakened: string, { cwd, session }: AgentEvent & { kind: "stop" }): boolean {
  const cache = session === undefined ? undefined : CacheFolder.of(repositoryOf(cwd) ?? cwd);
  const digest = digestOf(session ?? "", weakened.replace(/:\d+ /g, " "));
  const wasTold = cache?.read("told") === digest;
  cache?.write("told", digest);
  return !wasTold;
}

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
    return outcomeOf(withoutBaselined(withoutRepeats(report, told), rulebook.project, notes), isConcerned, notes);
  });
}

/** This also catches what was edited through a shell. With no commit to compare with, everything has changed. */
function atStop(cwd: string, flags: Flags, catalog: Catalog): Outcome[] {
  const top = repositoryOf(cwd);
  const hasCommit = top !== undefined && unlessGitFails(() => commitOf(cwd, "HEAD")) !== undefined;
  const changed = top === undefined ? [] : hasCommit ? changedSince(top, "HEAD") : Project.snapshot(top).files.names();
  const folders = [cwd, ...changed.map((name) => path.join(top ?? cwd, folderOf(name)))];
  const told = new Set<string>();
  const present = rulebooksOver(folders, flags, catalog);
  const isSpokenFor = ({ project }: Rulebook): boolean => present.some((each) => each.project.root === project.root);
  const deleted =
    hasCommit && changed.some(isConstitutionFile) ? deletedRulebooks({ since: "HEAD" }, catalog, cwd, true) : [];
  return [...present, ...deleted.filter((each) => !isSpokenFor(each))].map((rulebook) => {
    const notes: string[] = [];
    const target = targetIn(rulebook, { since: hasCommit ? "HEAD" : undefined }, []);
    const results = [...checkFiles(rulebook, target.names, false), ...affectedBy(target)];
    const report = {
      ...buildReport(rulebook, results, allowanceOf(rulebook.project), "What has changed", []),
      ...gateChangeIn(target, []),
    };
    rulebook.project.save();
    const isConcerned = results.length > 0 || !target.change || mayGoUnjudged(rulebook, target.names);
    return outcomeOf(withoutBaselined(withoutRepeats(report, told), rulebook.project, notes), isConcerned, notes);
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
