import type { ESLint } from "eslint";
import { recoverContents } from "../project/contents.js";
import { isScript } from "../project/names.js";
import { parseScript, SCRIPT_LINE_BREAK, SyntaxFault } from "../syntax/parse.js";
import { spansOfText } from "../syntax/spans.js";
import { Lines, type Position, type Range } from "../text/lines.js";
import { disableDirectives, inlineConfigs, type LocatedComment } from "./directives.js";

interface File {
  body: string;
  path: string;
  physicalPath: string;
}

type Located = Pick<LocatedComment, "range" | "loc">;

/** A file with no syntax but its comments. */
class TextSourceCode {
  readonly text: string;
  readonly ast: Located & { type: "Text" };
  readonly #lines: Lines;
  readonly #comments: LocatedComment[];
  readonly #isScript: boolean;

  constructor({ body, physicalPath }: File) {
    const contents = recoverContents(physicalPath, body);
    const text = contents.kind === "text" ? contents.text : "";
    this.text = body;
    this.#isScript = isScript(physicalPath);
    this.#lines = new Lines(text, this.#isScript ? SCRIPT_LINE_BREAK : undefined);
    this.ast = { type: "Text", ...this.#locate([0, text.length]) };
    const comments = text.includes("eslint") ? this.#commentsIn(physicalPath, text) : [];
    this.#comments = comments.map((comment) => ({ ...comment, ...this.#locate(comment.range) }));
  }

  getLoc(node: Located): Located["loc"] {
    return node.loc;
  }

  getRange(node: Located): Range {
    return node.range;
  }

  getLocFromIndex(index: number): Position {
    return this.#lines.positionOf(index);
  }

  traverse(): never[] {
    return [];
  }

  getDisableDirectives(): object {
    return { directives: disableDirectives(this.#comments, this.#isScript), problems: [] };
  }

  applyInlineConfig(): object {
    return { configs: inlineConfigs(this.#comments, this.#isScript), problems: [] };
  }

  #locate(range: Range): Located {
    return { range, loc: { start: this.#lines.positionOf(range[0]), end: this.#lines.positionOf(range[1]) } };
  }

  #commentsIn(file: string, text: string): readonly Omit<LocatedComment, "loc">[] {
    const parsed = this.#isScript ? parseScript(file, text) : undefined;
    return (parsed && !(parsed instanceof SyntaxFault) ? parsed : spansOfText(file, text)).comments;
  }
}

/** The ESLint language of files that no other language reads. */
export const textLanguage = {
  fileType: "text",
  lineStart: 1,
  columnStart: 0,
  nodeTypeKey: "type",
  visitorKeys: { Text: [] },
  validateLanguageOptions: () => undefined,
  parse: () => ({ ok: true, ast: { type: "Text" } }),
  createSourceCode: (file: File) => new TextSourceCode(file),
} as unknown as NonNullable<ESLint.Plugin["languages"]>[string];
