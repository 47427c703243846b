import type { ESLint } from "eslint";
import {
  commentsIn,
  disableDirectives,
  inlineConfigs,
  located,
  type LocatedComment,
} from "../engine/comments/directives.js";
import { recoverContents } from "../source/project/contents.js";
import { isScript } from "../source/project/names.js";
import { SCRIPT_LINE_BREAK } from "../source/syntax/parse.js";
import { Lines, type Position, type Range } from "../source/text/lines.js";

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
    this.ast = { type: "Text", ...located([0, text.length], this.#lines) };
    this.#comments = text.includes("eslint") ? commentsIn(physicalPath, text, this.#lines) : [];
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
