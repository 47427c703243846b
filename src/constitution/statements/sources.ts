import path from "node:path";
import { anyGlob, expandsTooFar } from "../../source/project/globs.js";
import type { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import type { Constitution, Field, Problem } from "../article.js";
import { breaksIn, whyUnreadable } from "../markdown.js";
import { readStatements, type Statement } from "./read-statements.js";
import { type GuideScope, withImported, scopeOfGuide, joinedScope } from "./guides.js";

export interface PlacedStatement extends Statement {
  /** Its name in the project. */
  file: string;
  /** `AGENTS.md:12`, and `AGENTS.md:12.2` for a second one that starts on that line. */
  place: string;
  scope?: GuideScope;
}

/** Chinese or Cyrillic that was read as Windows-1252: a run of varied accents and signs that no Western word has. */
const GARBLED = /(?:([\xA1-\xFF])(?!\1)){8}/;

/** The statements of a constitution's sources. One with no articles is its own source. */
export function readSources(
  constitution: Constitution,
  project: Project,
): { statements: PlacedStatement[]; problems: Problem[] } {
  const found = new Map<string, PlacedStatement>();
  const problems: Problem[] = [];
  const own = { file: constitution.file, line: 1, value: project.nameOf(constitution.file) ?? "" };

  for (const source of [...(constitution.isProse && own.value ? [own] : []), ...constitution.proseSources]) {
    const fail = (message: string): void =>
      void problems.push({ file: source.file, line: source.line, message, blocking: false });
    const [written = "", section] = source === own ? [own.value] : source.value.split("#");
    const names = namesFor({ ...source, value: written }, constitution, project);
    if (names?.length === 0) fail(`The source ${written} does not exist. Correct the path, or remove it.`);

    const files = (names ?? []).flatMap((name): [string, GuideScope][] =>
      section === undefined ? [...withImported(name, project)] : [[name, scopeOfGuide(name, project)]],
    );

    for (const [name, scope] of files) {
      const text = constitution.sources.get(project.pathOf(name)) ?? readSource(project, name)?.text;
      const refusal = text === undefined ? "It is not text that can be read. Remove it" : whyUnreadable(text)?.reason;
      if (refusal) fail(`The source ${name} was not read. ${refusal}.`);
      const garbled = refusal ? -1 : (text ?? "").search(GARBLED);
      if (garbled >= 0)
        fail(
          `${name}:${breaksIn(text?.slice(0, garbled) ?? "") + 1} seems to be in a code page such as GBK, and is misread. Save it as UTF-8.`,
        );
      const all = refusal ? [] : placed(name, readStatements(text ?? ""), scope);
      const isArticle = (line = 0): boolean =>
        constitution.articles.some((article) => article.line === line && article.file === project.pathOf(name));
      const taken = all.filter(
        ({ headings }) =>
          !headings.some(({ line }) => isArticle(line)) &&
          (section === undefined || headings.some((heading) => anchorOf(heading.text) === anchorOf(section))),
      );
      if (section !== undefined && !refusal && taken.length === 0)
        fail(`${name} has no statement under a heading \`#${section}\`. Correct the section.`);
      for (const each of taken)
        found.set(each.place, { ...each, scope: joinedScope(scope, (found.get(each.place) ?? each).scope) });
    }
  }
  return { statements: [...found.values()], problems };
}

export function placed(file: string, statements: readonly Statement[], scope?: GuideScope): PlacedStatement[] {
  let ordinal = 0;
  return statements.map((statement, index) => {
    ordinal = statements[index - 1]?.line === statement.line ? ordinal + 1 : 1;
    return { ...statement, file, scope, place: `${file}:${statement.line}${ordinal > 1 ? `.${ordinal}` : ""}` };
  });
}

/** A path is from the root, as a scope is, or else from the file that gives it. Another project's sources give nothing. */
function namesFor({ value, file }: Field<string>, { file: top }: Constitution, project: Project): string[] | undefined {
  const home = project.nameOf(file);
  if (file !== top && (home === undefined || project.files.excludes(home))) return undefined;
  const written = value.replaceAll("\\", "/");
  if (written.includes("*")) return expandsTooFar(written) ? [] : project.files.names().filter(anyGlob([written]));
  return [project.root, path.dirname(file)]
    .flatMap((folder) => project.nameOf(path.resolve(folder, written)) ?? [])
    .filter((name) => project.files.has(name))
    .slice(0, 1);
}

/** A heading and its link compare alike. */
function anchorOf(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}
