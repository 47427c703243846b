import type { Rule } from "eslint";
import { constitutionsBelow } from "../../constitution/locate.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Project } from "../../source/project/project.js";

/** An editor shows one file at a time. */
const isEditor = process.argv.includes("--lsp");

/** oxlint lints no Markdown, so what is wrong with a constitution is shown at the top of a script. */
export class Notices {
  readonly #told = new Set<string>();

  /** Says each thing once in a run. */
  tell(context: Rule.RuleContext, messages: readonly string[]): void {
    for (const message of messages.filter((each) => !this.#told.has(each))) {
      context.report({ loc: { line: 1, column: 0 }, message });
      const mayBeSilenced = context.sourceCode.text.includes("lint-disable");
      if (!isEditor && !mayBeSilenced) this.#told.add(message);
    }
  }
}

export function problemsIn({ problems, project }: Rulebook, blocking: boolean): string[] {
  return problems
    .filter((problem) => problem.blocking === blocking)
    .map(({ file, line, message }) => `${project.nameOf(file) ?? file}:${line}: ${message}`);
}

const nestedIn = ({ files }: Project): [folder: string, name: string][] => constitutionsBelow(files.names());

/** Names the constitutions above a file that the rulebook has not read. */
export function leftOutAbove(name: string, { project, texts }: Rulebook): string[] {
  return project
    .derive(nestedIn)
    .filter(([folder, own]) => name.startsWith(`${folder}/`) && !texts.has(project.pathOf(own)))
    .map(([folder, own]) => `${own} is left out, as ${folder}/ is no workspace package. Run oxlint there too.`);
}
