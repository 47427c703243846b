import fs from "node:fs";
import path from "node:path";
import { locate } from "../constitution/locate.js";
import { readConstitution, readUnsaved } from "../constitution/read.js";
import type { Enforced } from "../engine/compile/compiled.js";
import { Rulebook } from "../engine/compile/rulebook.js";
import type { Catalog } from "../engine/create-rule.js";
import { failedExamples } from "../engine/examples.js";
import { type Finding, inspect } from "../engine/inspect.js";
import { isAboutSecrets, maskSecrets } from "../engine/masking.js";
import { Project } from "../source/project/project.js";
import { Source } from "../source/project/source.js";
import { applyEdits, type Edit } from "../source/text/edits.js";
import type { Range } from "../source/text/lines.js";
import { count } from "../source/text/phrases.js";
import { Refusal } from "../source/text/refusal.js";
import { openFile } from "./check/check-file.js";
import { excerptOf } from "./check/excerpt.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "./define-command.js";
import { printable } from "./report/escaping.js";
import { rootOf, targetIn } from "./target.js";
import { slipsOf } from "../engine/trials.js";

type Tried = ReturnType<typeof excerptOf> & {
  captures: Record<string, string>;
  /** The lines that its fix touches, as they would be. `isSafe` says that L1 would make it unseen. */
  fixed?: { text: string; isSafe: boolean };
};

export default defineCommand({
  usage: "try [flags] YAML [paths]",
  about:
    "Runs an article that is not written down yet, and shows its findings, captures and fixes. It needs no constitution, and writes nothing. `-` reads the YAML from standard input.",
  flags: {
    format: { value: "NAME", short: "f", choices: ["stylish", "json"], help: "The report's format" },
    root: LOCATION_FLAGS.root,
  },
  run({ format, root }, [yaml, ...paths], catalog) {
    if (!yaml) throw new Refusal("Give an article's keys, as in `constitution try 'code: eval($A)' src`.");
    const { rulebook, compiled } = compile(yaml === "-" ? fs.readFileSync(0, "utf8") : yaml, root, catalog);
    const files = targetIn(rulebook, {}, paths).names.flatMap((name) =>
      rulebook.covering(name).length > 0 ? name : [],
    );
    const results = files.map((name) => tryOn(name, compiled, rulebook));
    const findings = results.flatMap((each) => each.findings);
    const notes = [
      ...rulebook.constitution.problems.map(({ message }) => message),
      ...(compiled.gap ? [compiled.gap.message] : []),
      ...failedExamples(compiled, rulebook),
      ...slipsOf(compiled.article, rulebook.project),
      ...results.flatMap((each) => each.notes),
    ];
    const [reports, filesChecked] = [
      compiled.matcher.description,
      files.filter((name) => !rulebook.isOwn(name)).length,
    ];
    const summary = `It reports ${reports.length > MAX_DESCRIPTION ? "what its keys match" : reports}: ${count(findings.length, "finding")} in ${count(filesChecked, "file")} checked.`;
    process.stdout.write(
      format === "json"
        ? `${JSON.stringify({ version: 1, reports, filesChecked, findings, notes }, null, 2)}\n`
        : `${[...findings.flatMap(describe), ...notes, summary].map(printable).join("\n")}\n`,
    );
    return EXIT.clear;
  },
});

const MAX_DESCRIPTION = 300;

/** It stands where the project's constitution does, with that one's settings. At L1, it shows which fixes are safe. */
function compile(yaml: string, root: string | undefined, catalog: Catalog): { rulebook: Rulebook; compiled: Enforced } {
  const [folder, real] = [rootOf(root), locate({ from: process.cwd(), root })?.file];
  const fence = "`".repeat(Math.max(...Array.from(yaml.matchAll(/`+/g), ([run]) => run.length), 2) + 1);
  const keys = /^\s*[{[-]|^level *:/im.test(yaml) ? yaml : `${yaml.trimEnd()}\nlevel: L1`;
  const trial = readUnsaved(
    real ?? path.join(folder, "CONSTITUTION.md"),
    `### Trial [L1]\n\n${fence}yaml\n${keys}\n${fence}\n`,
  );
  const { settings, exclude } = real === undefined ? trial : readConstitution(real);
  const articles = trial.articles.map((article) => ({ ...article, level: "L1" as const }));
  const rulebook = new Rulebook({ ...trial, articles, settings, exclude }, Project.snapshot(folder), catalog, {
    isAlone: true,
  });
  const [compiled, other] = rulebook.articles;
  if (!compiled || other) throw new Refusal("Give the keys of one article, such as `code: eval($A)`.");
  if (compiled.state === "enforced") return { rulebook, compiled };
  const reasons = compiled.state === "broken" ? compiled.faults.map(({ message }) => message) : [compiled.reason];
  throw new Refusal([...trial.problems.map(({ message }) => message), ...reasons].join("\n"));
}

function tryOn(
  name: string,
  { article, matcher }: Enforced,
  rulebook: Rulebook,
): { findings: Tried[]; notes: string[] } {
  const { source, contents } = openFile(rulebook, name) ?? {};
  if (!source || contents?.kind !== "text")
    return { findings: [], notes: source ? [`${name} could not be read.`] : [] };
  const all = inspect(article, matcher, source).sort((a, b) => a.range[0] - b.range[0]);
  const suspects = isAboutSecrets(article) ? all.map(({ range }) => range) : [];
  const unread = [...all.filter(({ unchecked }) => unchecked), ...(matcher.unreadIn?.(source) ?? [])];
  return {
    findings: all.flatMap((finding) => (finding.unchecked ? [] : toTried(finding, source, suspects))),
    notes: unread.map(({ range, message }) => `${name}:${source.lines.positionOf(range[0]).line} ${message}`),
  };
}

function toTried(
  { range, message, captures, fix, suggestions }: Finding,
  source: Source,
  suspects: readonly Range[],
): Tried {
  const edit = fix ?? suggestions[0];
  return {
    ...excerptOf(source, range, message, suspects),
    captures: Object.fromEntries([...(captures?.() ?? [])].filter(([name]) => name !== "0")),
    ...(edit && { fixed: { text: linesChangedBy(edit, source, suspects.length > 0), isSafe: fix !== undefined } }),
  };
}

/** An edit that brings an import spans all that lies between, so the lines that it leaves as they are do not show. */
function linesChangedBy(edit: Edit, { name, text, lines }: Source, isSecret: boolean): string {
  const start = lines.startOf(lines.positionOf(edit.range[0]).line);
  const end = lines.rangeOf(lines.positionOf(edit.range[1]).line)[1];
  const [fixed, newEnd] = [applyEdits(text, [edit]), end + edit.text.length - (edit.range[1] - edit.range[0])];
  const masked = maskSecrets(name, fixed, isSecret ? [[edit.range[0], edit.range[0] + edit.text.length]] : []);
  const [old, plain] = [new Set(text.slice(start, end).split(/\r?\n/)), fixed.slice(start, newEnd).split(/\r?\n/)];
  return masked
    .slice(start, newEnd)
    .split(/\r?\n/)
    .filter((_, index) => !old.has(plain[index] ?? ""))
    .join("\n");
}

function describe({ file, line, column, message, code, captures, fixed }: Tried): string[] {
  const label = fixed?.isSafe ? "fix" : "suggestion";
  return [
    `${file}:${line}:${column}${message === "Trial" ? "" : ` ${message}`}`,
    `    ${code}`,
    ...Object.entries(captures).map(([name, text]) => `  ${name} = ${text}`),
    ...(fixed
      ? [`  ${label}:`, ...(fixed.text || "(removed)").split("\n").map((each) => `    ${each.trimStart()}`)]
      : []),
    "",
  ];
}
