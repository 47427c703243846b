import { braceExpand } from "minimatch";
import type { Enforced } from "./compile/compiled.js";
import { type Finding, inspect } from "./inspect.js";
import { MemoryStore } from "../source/project/memory-store.js";
import { extensionOf, hasScript } from "../source/project/names.js";
import { Project } from "../source/project/project.js";
import { Source, sourceAt } from "../source/project/source.js";
import { enumerate, quote } from "../source/text/phrases.js";
import type { Example } from "../constitution/article.js";
import { compatible, applyEdits } from "../source/text/edits.js";

const EXTENSIONS = [".tsx", ".ts", ".js", ".py", ".go", ".yaml", ".graphql", ".txt"];

/** Runs an article's `examples`, and says what is wrong with each that fails. */
export function failedExamples(compiled: Enforced, { project }: { project: Project }): string[] {
  const { bad = [], good = [], fixes = [] } = compiled.article.fields.examples?.value ?? {};
  const names = bad.length + good.length + fixes.length > 0 ? namesFor(compiled, project) : [];
  return [
    ...failedVerdicts({ bad, good }, compiled, names, project),
    ...fixes.flatMap((example) => failedFix(example, compiled, names, project) ?? []),
  ];
}

const MAX_PASSES = 10;

/** Its level does not matter, so a suggestion counts too. The imports that it brings depend on the file, and are left out. */
function failedFix(
  { from, to }: { from: string; to: string },
  { matcher }: Enforced,
  names: readonly string[],
  project: Project,
): string | undefined {
  const fixed = (name: string, text: string, pass: number): string => {
    const source = new Source(project, name, text);
    const matches = hasScript(name) && !source.parses ? [] : matcher.find(source);
    const edits = compatible(
      matches.flatMap(({ fix, suggestions }) => fix ?? (pass === 0 ? (suggestions?.[0] ?? []) : [])),
    );
    return edits.length > 0 && pass < MAX_PASSES ? fixed(name, applyEdits(text, edits), pass + 1) : text.trim();
  };
  const results = names.map((name) => fixed(name, `${from}\n`, 0));
  if (results.includes(to.trim())) return undefined;
  const result = results.find((each) => each !== from.trim());
  const outcome = result === undefined ? "is not fixed" : `is fixed to ${quote(result)}`;
  return `The example ${quote(from.trim())} ${outcome}, and should become ${quote(to.trim())}. Correct the fix or the example.`;
}

function failedVerdicts(
  all: Record<string, Example[]>,
  compiled: Enforced,
  names: readonly string[],
  project: Project,
): string[] {
  const { article, matcher } = compiled;
  return Object.entries(all).flatMap(([kind, examples]) =>
    examples.flatMap((example) => {
      // A snippet is in one of the scope's languages, and need not parse in the others.
      const runs =
        typeof example === "string"
          ? names.map((name) => inspect(article, matcher, new Source(project, name, `${example}\n`)))
          : [findingsIn(example, compiled, project.root)];
      const judged = runs.filter((findings) => !findings.some(({ unchecked }) => unchecked));
      const shown = `The ${kind} example ${typeof example === "string" ? quote(example.trim()) : `of ${enumerate(Object.keys(example).map(quote), "and", 3) || "no files"}`}`;
      if (judged.length === 0) return [`${shown} cannot be judged. ${runs[0]?.[0]?.message ?? ""}`];
      const isReported = judged.some((findings) => findings.length > 0);
      return isReported === (kind === "bad")
        ? []
        : [`${shown} is ${isReported ? "" : "not "}reported. Correct the matcher or the example.`];
    }),
  );
}

/** An example of several files is a whole project. */
function findingsIn(
  files: Record<string, string>,
  { article, matcher, inScope }: Enforced,
  root: string,
): Pick<Finding, "message" | "unchecked">[] {
  const project = new Project(root, new MemoryStore(files));
  const sources = project.files
    .names()
    .filter(inScope)
    .flatMap((name) => sourceAt(project, name) ?? []);
  return [
    ...sources.flatMap((source) => inspect(article, matcher, source)),
    ...(matcher.ofProject?.(project) ?? []).map((message) => ({ message })),
  ];
}

/** Names in the article's scope for a snippet to have, one per kind of file. */
function namesFor({ article, matcher, inScope }: Enforced, project: Project): string[] {
  const globs = (article.fields.scope?.value ?? [""]).flatMap((glob) => braceExpand(glob).concat(glob ? [] : [""]));
  const stems = globs.map((glob) =>
    glob
      .replace(/\*\*\/|\*\*$/g, "")
      .replace(/\.\*$/, "")
      .replaceAll("*", "example"),
  );
  const invented = stems.flatMap((stem) => [
    ...(extensionOf(stem) ? [stem] : []),
    ...EXTENSIONS.flatMap((extension) => [
      `${stem}${extension}`,
      `${stem.replace(/(?<=.)\/?$/, "/")}example${extension}`,
    ]),
  ]);
  const named = [
    ...invented.filter((name) => !/(?:^|\/)\.\w+$/.test(name) && inScope(name)),
    ...project.files.names().filter(inScope),
  ];
  const candidates =
    named.length > 0
      ? named
      : EXTENSIONS.map((extension) => `example${extension}`).filter((name) => matcher.reads?.(name) ?? true);
  return [...new Map(candidates.toReversed().map((name) => [extensionOf(name), name])).values()].reverse();
}
