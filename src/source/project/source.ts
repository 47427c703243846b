import type { Rule } from "eslint";
import { Memo } from "../reads/memo.js";
import { untracked } from "../reads/reads.js";
import { parseScript, SCRIPT_LINE_BREAK, SyntaxFault } from "../syntax/parse.js";
import { type Spans, spansOfText, spansOfTree } from "../syntax/spans.js";
import { Tree } from "../syntax/tree.js";
import { Lines, type Range } from "../text/lines.js";
import { contentsOf } from "./contents.js";
import { hasScript, isScript } from "./names.js";
import type { Project } from "./project.js";

interface Origin {
  /** False where a fix would corrupt the file. */
  exact?: boolean;
  /** True where the text was just read from the project. */
  isStored?: true;
  /** The lint that this text is part of, when ESLint has parsed it already. */
  host?: Rule.RuleContext;
}

/** One text of one file. Nothing is parsed until something asks. */
export class Source {
  readonly project: Project;
  readonly name: string;
  readonly text: string;
  readonly exact: boolean;
  readonly host: Rule.RuleContext | undefined;
  #isStored: boolean | undefined;
  readonly #derived = new Memo<object>();

  constructor(project: Project, name: string, text: string, { exact = true, isStored, host }: Origin = {}) {
    this.#isStored = isStored;
    this.project = project;
    this.name = name;
    this.text = text;
    this.exact = exact;
    this.host = host;
  }

  get path(): string {
    return this.project.pathOf(this.name);
  }

  get lines(): Lines {
    return this.derive(linesOf);
  }

  /** Throws a `SyntaxFault` when the script does not parse. */
  get tree(): Tree {
    const tree = this.derive(treeOf);
    if (tree instanceof SyntaxFault) throw tree;
    return tree;
  }

  /** Whether `tree` can be had. */
  get parses(): boolean {
    return hasScript(this.name) && this.derive(treeOf) instanceof Tree;
  }

  /** Where the comments and strings are. */
  get spans(): Spans {
    return this.derive(spansOf);
  }

  textOf({ range }: { range: Range }): string {
    return this.text.slice(range[0], range[1]);
  }

  /** Whether the text is the stored one, and not an editor's. That only chooses how a verdict is reached, so it is no read. */
  get isStored(): boolean {
    return (this.#isStored ??= untracked(() => readSource(this.project, this.name))?.text === this.text);
  }

  /** Gives `compute(this)`, which runs again only after another file that it read has changed. */
  derive<T>(compute: (source: Source) => T): T {
    return this.#derived.get(compute, compute, this);
  }
}

function linesOf({ name, text }: Source): Lines {
  return new Lines(text, isScript(name) ? SCRIPT_LINE_BREAK : undefined);
}

function treeOf({ name, text, host }: Source): Tree | SyntaxFault {
  const parsed = (isScript(name) && host && Tree.hostedBy(host.sourceCode)) || parseScript(name, text);
  return parsed instanceof SyntaxFault || parsed instanceof Tree ? parsed : new Tree(parsed.program, parsed.comments);
}

function spansOf(source: Source): Spans {
  const tree = isScript(source.name) ? source.derive(treeOf) : undefined;
  return tree instanceof Tree ? spansOfTree(tree) : spansOfText(source.name, source.text);
}

/** A file as it is stored. It is kept, with its tree, until it changes. */
export function sourceAt(project: Project, name: string): Source | undefined {
  return project.deriveFrom(name, readSource);
}

/** Reads a file without keeping it. One that is missing or not text gives nothing. */
export function readSource(project: Project, name: string): Source | undefined {
  try {
    const contents = contentsOf(name, project.files.read(name));
    return contents.kind === "text"
      ? new Source(project, name, contents.text, { exact: contents.exact, isStored: true })
      : undefined;
  } catch {
    return undefined;
  }
}
