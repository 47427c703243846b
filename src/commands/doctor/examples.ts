import { braceExpand } from "minimatch";
import type { Enforced } from "../../engine/compile/compiled.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { type Finding, inspect } from "../../engine/inspect.js";
import { MemoryStore } from "../../source/project/memory-store.js";
import { extensionOf } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { Source, sourceAt } from "../../source/project/source.js";
import { enumerate, quote } from "../../source/text/phrases.js";
import type { Example } from "../../constitution/article.js";

const EXTENSIONS = [".tsx", ".ts", ".js", ".py", ".go", ".yaml", ".graphql", ".txt"];

/** Runs an article's `examples`, and says what is wrong with each that fails. */
export function failedExamples(compiled: Enforced, { project }: Rulebook): string[] {
  const { article, matcher } = compiled;
  const names = article.fields.examples ? namesFor(compiled, project) : [];
  return Object.entries(article.fields.examples?.value ?? {}).flatMap(([kind, examples]: [string, Example[]]) =>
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
