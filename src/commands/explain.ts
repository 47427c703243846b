import fs from "node:fs";
import path from "node:path";
import type { Article } from "../constitution/article.js";
import { NAMESPACE } from "../engine/comments/directives.js";
import { silencerOf } from "../engine/comments/silencer.js";
import type { Compiled } from "../engine/compile/compiled.js";
import { Rulebook } from "../engine/compile/rulebook.js";
import { PACKAGE_FOLDER } from "../package.js";
import { readSource } from "../source/project/source.js";
import { statOf } from "../source/project/watch.js";
import { count } from "../source/text/phrases.js";
import { Refusal } from "../source/text/refusal.js";
import { didYouMean } from "../source/text/spelling.js";
import { checkFiles } from "./check/batches.js";
import { displayName } from "./check/build-report.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "./define-command.js";
import { printable } from "./report/escaping.js";
import { NO_CONSTITUTION, openRulebook } from "./target.js";

const LEVELS = { L1: "blocks, and is fixed by --fix where that is safe", L2: "blocks", L3: "advises" };

export default defineCommand({
  usage: "explain [flags] ID|PATH",
  about: "Says what an article asks and why, or which articles cover a file, even one that is not written yet.",
  flags: LOCATION_FLAGS,
  operands: 1,
  run(flags, [asked = ""], catalog) {
    const rulebook = openRulebook(flags, catalog);
    if (!rulebook) throw new Refusal(NO_CONSTITUTION);
    const id = asked.replace(`${NAMESPACE}/`, "").toLowerCase();
    const compiled = rulebook.articles.find(({ article }) => article.id.toLowerCase() === id);
    const paragraphs = compiled ? explainArticle(compiled, rulebook) : explainPath(asked, rulebook);
    process.stdout.write(
      `${paragraphs.map((paragraph) => paragraph.split("\n").map(printable).join("\n")).join("\n\n")}\n`,
    );
    return EXIT.clear;
  },
});

function titleOf({ id, name, level }: Article): string {
  return `${id} ${name} (${level ? `${level}, ${LEVELS[level]}` : "no level"})`;
}

function behaviourOf(compiled: Compiled): string {
  if (compiled.state === "enforced") return `It reports ${compiled.matcher.description}.`;
  if (compiled.state === "broken") return `It is broken, and enforces nothing. ${compiled.faults[0]?.message ?? ""}`;
  return `No rule checks it. ${compiled.article.fields.check?.value ?? ""}`.trim();
}

function explainArticle(compiled: Compiled, rulebook: Rulebook): string[] {
  const { article } = compiled;
  const { id, file, line, rationale, fields } = article;
  const globs = (label: string, list: string[] = []): string[] =>
    list.length > 0 ? [`${label}: ${list.join(", ")}`] : [];
  const page = rulebook.catalog.has(fields.use?.value ?? "")
    ? [
        `Rule: ${path.relative(process.cwd(), path.join(PACKAGE_FOLDER, "docs/rules", `${fields.use?.value ?? ""}.md`))}`,
      ]
    : [];
  const quoted = rulebook.statements
    .filter(({ articles }) => articles.includes(id))
    .map(({ place, text }) => `${place} ${text}`);
  const examples = (["bad", "good"] as const).flatMap((kind) => {
    const shown = (fields.examples?.value[kind] ?? []).map((example) =>
      typeof example === "string"
        ? example
        : Object.entries(example)
            .map(([name, text]) => `${name}: ${text.trimEnd()}`)
            .join("\n"),
    );
    return shown.length > 0
      ? `${kind === "bad" ? "Reported" : "Not reported"}:\n${shown.join("\n").replace(/^/gm, "  ")}`
      : [];
  });
  const exception = `To make an exception, write above the line:\n  // eslint-disable-next-line ${NAMESPACE}/${id} -- the reason\nFor whole files, add to its \`exclude\`. For all that breaks it today, run \`constitution check --update-baseline\`.`;
  return [
    `${titleOf(article)}\n${displayName(rulebook, file)}:${line}`,
    ...[quoted.join("\n"), rationale, fields.message?.value].flatMap((text) => text || []),
    [
      behaviourOf(compiled),
      ...globs("Scope", fields.scope?.value),
      ...globs("Excluded", fields.exclude?.value),
      ...page,
    ].join("\n"),
    ...examples,
    ...exceptionsTo(id, rulebook),
    ...(compiled.state === "enforced" ? [exception] : []),
  ];
}

function exceptionsTo(id: string, rulebook: Rulebook): string[] {
  const { project } = rulebook;
  const hasComments = (name: string): boolean =>
    rulebook.covering(name).some(({ article }) => article.id === id) &&
    readSource(project, name)?.derive(silencerOf) !== undefined;
  const lines = checkFiles(rulebook, project.files.names().filter(hasComments), false)
    .flatMap(({ exceptions }) => exceptions.filter((each) => each.id === id))
    .map(
      ({ file, line, reason, unused }) =>
        `  ${file}:${line} ${reason || "(no reason)"}${unused ? " (no longer needed)" : ""}`,
    );
  return lines.length > 0 ? [["Exceptions:", ...lines].join("\n")] : [];
}

function explainPath(given: string, rulebook: Rulebook): string[] {
  const { project, articles } = rulebook;
  const file = path.resolve(given.replaceAll("\\", "/"));
  const name = project.nameOf(file);
  if (!/[./\\]/.test(given) && !fs.existsSync(file) && /\d$/.test(given))
    throw new Refusal(
      `There is no article ${given}.${
        didYouMean(
          given,
          articles.map(({ article }) => article.id),
        ) || " `constitution doctor` lists them."
      }`,
    );
  if (name === undefined)
    throw new Refusal(`${given} is outside ${project.root}, which is all that the constitution governs.`);
  if (statOf(file)?.isDirectory() ?? /[/\\]$/.test(given))
    throw new Refusal(`${given} is a folder. Name a file in it, which need not exist.`);
  if (project.files.excludes(name)) return [`No article covers ${name}, as it is ignored.`];

  const covering = rulebook.isOwn(name) ? [] : rulebook.articlesFor(name);
  const described = covering.flatMap((compiled) => {
    const { article } = compiled;
    const asked = compiled.state === "enforced" ? compiled.matcher.askOf?.(project, name) : undefined;
    if (asked === false) return [];
    return [titleOf(article), asked ?? behaviourOf(compiled), article.fields.message?.value]
      .filter(Boolean)
      .join("\n  ");
  });
  return [`${name} is covered by ${count(described.length, "article")}.`, ...described];
}
