import type { Rule } from "eslint";
import type { Finding } from "../engine/inspect.js";
import { type Contents, recoverContents } from "../source/project/contents.js";
import type { Project } from "../source/project/project.js";
import { Source } from "../source/project/source.js";
import type { Edit } from "../source/text/edits.js";
import type { Position } from "../source/text/lines.js";
import { wasRecoded, WHOLE_FILE } from "./processors.js";

/** The file that ESLint is linting, as the engine sees it. */
export interface Linted {
  source: Source;
  contents: Contents;
}

// Not a WeakMap: V8 moves its values to the old heap, and with them every tree that ESLint makes.
let last: (Linted & { sourceCode: object; given: string }) | undefined;

/** Whether ESLint is linting a piece that a processor has cut from a file. */
export function isFragment({ filename, physicalFilename }: Rule.RuleContext): boolean {
  return filename !== physicalFilename && filename.startsWith(physicalFilename) && !filename.endsWith(WHOLE_FILE);
}

/** One `Source` per lint, shared by every rule. */
export function lintedIn(project: Project, name: string, context: Rule.RuleContext): Linted {
  const { sourceCode } = context;
  // oxlint has one `sourceCode` for all of its lints, so the text is compared too.
  const isSameLint = last?.sourceCode === sourceCode && last.given === sourceCode.text;
  if (!last || !isSameLint || last.source.project !== project || last.source.name !== name) {
    last = { sourceCode, given: sourceCode.text, ...readLinted(project, name, context, true) };
  }
  return last;
}

/** `sharesTree` says whether the linter's own syntax tree may stand in for ours. */
export function readLinted(project: Project, name: string, context: Rule.RuleContext, sharesTree: boolean): Linted {
  project.refresh();
  const given = context.sourceCode.text;
  const contents = recoverContents(context.physicalFilename, given);
  const text = contents.kind === "text" ? contents.text : "";
  const exact = contents.kind === "text" && contents.exact && !wasRecoded(context.physicalFilename);
  const host = sharesTree && text === given ? context : undefined;
  return { contents, source: new Source(project, name, text, { exact, host }) };
}

export function report(context: Rule.RuleContext, source: Source, finding: Finding): void {
  const { range, message, fix, suggestions, isRepeat } = finding;
  if (isRepeat) return;
  // Languages differ in where they start counting columns, so the language is asked where it can answer.
  const isHosted = source.text === context.sourceCode.text && "getLocFromIndex" in context.sourceCode;
  const at = (offset: number): Position =>
    isHosted ? context.sourceCode.getLocFromIndex(offset) : source.lines.positionOf(offset);
  const fixer = (edit: Edit) => (): Rule.Fix => ({ range: [...edit.range], text: edit.text });
  context.report({
    loc: { start: at(range[0]), end: at(range[1]) },
    message,
    fix: fix && fixer(fix),
    suggest: suggestions.map((suggestion) => ({ desc: suggestion.description, fix: fixer(suggestion) })),
  });
}
