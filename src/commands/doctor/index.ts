import { readSources } from "../../constitution/statements/sources.js";
import type { Compiled } from "../../engine/compile/compiled.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { count } from "../../source/text/phrases.js";
import { Refusal } from "../../source/text/refusal.js";
import { type Checked, resultsOf } from "../check/batches.js";
import { displayName, statementsOf, Tally } from "../check/build-report.js";
import { throughCache } from "../check/result-cache.js";
import { checkOnAllCores } from "../check/threads.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "../define-command.js";
import { articleText } from "../init/render.js";
import { statedIn } from "../init/stated.js";
import { deliverNothing, progressOf } from "../output.js";
import { printable } from "../report/escaping.js";
import type { ReportedProblem } from "../report/model.js";
import { type Paint, paintFor } from "../report/paint.js";
import { tallyStatements } from "../report/statements.js";
import { openRulebook } from "../target.js";
import { diagnose, type Diagnosis } from "./diagnose.js";
import { pinIds } from "./pin-ids.js";

interface Proposal {
  file: string;
  line: number;
  reports: string;
  article: string;
}

export default defineCommand({
  usage: "doctor [flags]",
  about:
    "Says what each article compiled to, how many files and matches it has, and how to mend it. Exits 1 on a broken article or a failed example.",
  flags: {
    strict: {
      help: "Also exit 1 on dead scopes, on quotes that no source has, and on manual articles without `manual: true`",
    },
    fix: { help: "Pin each article's ID, and change nothing else" },
    format: { value: "NAME", short: "f", choices: ["stylish", "json"], help: "The report's format" },
    ...LOCATION_FLAGS,
  },
  operands: 0,
  async run(flags, _operands, catalog) {
    const found = openRulebook(flags, catalog);
    if (!found) return deliverNothing(flags.format);
    const pinned = flags.fix ? pinIds(found) : 0;
    if (pinned === undefined)
      throw new Refusal(
        `IDs cannot be pinned in ${found.constitution.file} without changing more. Add \`id:\` keys by hand.`,
      );
    const rulebook = (pinned > 0 && openRulebook(flags, catalog)) || found;

    const matchesOf = await matchesIn(rulebook);
    const articles = rulebook.articles.map((compiled) => ({
      ...diagnose(compiled, rulebook),
      matches: matchesOf(compiled),
    }));
    const problems = [
      ...[rulebook, ...rulebook.packages.values()].flatMap(({ constitution }) => constitution.problems),
      ...rulebook.proseProblems,
    ].map((problem) => ({
      ...problem,
      file: displayName(rulebook, problem.file),
    }));
    const proposals = proposalsFor(rulebook);
    const isJson = flags.format === "json";
    process.stdout.write(
      isJson
        ? `${JSON.stringify({ version: 1, articles, problems, proposals, pinned, statements: statementsOf(rulebook) }, null, 2)}\n`
        : describe(rulebook, articles, problems, proposals, pinned),
    );

    const weights = new Set([
      ...articles.flatMap(({ remarks }) => remarks.map(({ weight }) => weight)),
      ...problems.map(({ blocking }) => (blocking ? "error" : "gap")),
    ]);
    return weights.has("error") || (flags.strict && (weights.has("gap") || articles.length === 0))
      ? EXIT.violated
      : EXIT.clear;
  },
});

/** Runs a full check, and gives each enforced article's count. */
async function matchesIn(rulebook: Rulebook): Promise<(compiled: Compiled) => number | undefined> {
  const check = (names: readonly string[]): Promise<Checked[]> =>
    checkOnAllCores(rulebook, names, false, progressOf(names.length));
  const results = resultsOf(await throughCache(rulebook, rulebook.project.files.names(), check));
  rulebook.project.save();
  const tally = new Tally(rulebook);
  for (const { id, file, unchecked } of results.flatMap(({ findings }) => findings))
    if (!unchecked) tally.add(id, file);
  return (compiled) => (compiled.state === "enforced" ? tally.of(compiled) : undefined);
}

/** Articles for the statements that nothing enforces and the grammar understands, also in the constitution's own prose. */
function proposalsFor(rulebook: Rulebook): Proposal[] {
  const { constitution, project, statements } = rulebook;
  const known = new Set(statements.map(({ place }) => place));
  const own = readSources({ ...constitution, isProse: true, proseSources: [] }, project).statements;
  const open = [
    ...statements.filter(({ status }) => status === "manual"),
    ...own.filter(({ place }) => !known.has(place)),
  ];
  return statedIn(open, project).map(({ proposal: { name, level, keys, scope, rationale }, sources: [first] }) => {
    const { enforces, ...rest } = keys;
    const isListed = statements.some(({ file }) => file === first?.file);
    const block = articleText({
      name,
      keys: { level, ...rest, ...(scope && { scope }), ...(isListed && { enforces }) },
      prose: [],
    });
    return {
      file: first?.file ?? "",
      line: first?.line ?? 1,
      reports: rationale.replace(/^It reports |\.$/g, ""),
      article: block,
    };
  });
}

function describe(
  rulebook: Rulebook,
  articles: Diagnosis[],
  problems: ReportedProblem[],
  proposals: Proposal[],
  pinned: number,
): string {
  const paint = paintFor(process.stdout);
  const name = printable(displayName(rulebook, rulebook.constitution.file));
  const inState = (state: Diagnosis["state"]): number => articles.filter((article) => article.state === state).length;
  const dead = articles.filter(({ remarks }) =>
    remarks.some(({ message }) => message.startsWith("Its scope matches no file")),
  ).length;
  const unpinned = rulebook.constitution.articles.filter(
    ({ fields, file }) => !fields.id && file === rulebook.constitution.file,
  ).length;
  const paragraphs = [
    ...articles.map((article) => describeArticle(article, paint)),
    ...problems.map(
      ({ file, line, message, blocking }) =>
        `${blocking ? paint.red("✖") : paint.yellow("!")} ${printable(`${file}:${line} ${message}`)}`,
    ),
    ...proposals.map(
      ({ file, line, reports, article }) =>
        `${printable(file)}:${line} could be enforced. This article would report ${printable(reports)}:\n\n${article.split("\n").map(printable).join("\n")}`,
    ),
    [
      `${name}: ${count(articles.length, "article")}, ${inState("enforced")} enforced, ${inState("manual")} manual, ${inState("broken")} broken, ${dead} with a scope that matches no file.`,
      ...(articles.length === 0
        ? ["It enforces nothing. An article is a `###` heading over a fenced `yaml` block."]
        : []),
      ...tallyStatements(rulebook),
      ...(pinned > 0 ? [`Pinned ${count(pinned, "ID")}.`] : []),
      ...(unpinned > 0
        ? [`${count(unpinned, "ID")} would shift if an article were inserted. \`constitution doctor --fix\` pins them.`]
        : []),
    ].join("\n"),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

function describeArticle(
  { id, name, level, file, state, reports, files, matches = 0, remarks }: Diagnosis,
  paint: Paint,
): string {
  const has = (weight: string): boolean => remarks.some((remark) => remark.weight === weight);
  const mark = has("error") ? paint.red("✖") : has("gap") ? paint.yellow("!") : paint.green("✔");
  const what = reports
    ? `Reports ${reports}. Covers ${count(files, "file")}, with ${matches} ${matches === 1 ? "match" : "matches"}.`
    : state === "manual"
      ? `Manual. Covers ${count(files, "file")}.`
      : "Broken.";
  const details = [what, ...remarks.map(({ line, message }) => `${file}:${line} ${message}`)];
  return [
    `${mark} ${paint.bold(printable(`${id} ${name}`))} (${level ?? "no level"})`,
    ...details.map((line) => `  ${printable(line)}`),
  ].join("\n");
}
