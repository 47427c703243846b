import type * as ScopeManager from "@typescript-eslint/scope-manager";
import type { Linter } from "eslint";
import { load, PACKAGE_NAME, VERSION } from "../../package.js";
import { Lines, type Range } from "../text/lines.js";
import { scriptIn } from "./embedded-scripts.js";
import type { Of } from "./nodes.js";
import { parseScript, SCRIPT_LINE_BREAK, SyntaxFault, TooMuch } from "./parse.js";
import { spansOfText } from "./spans.js";
import { tokenize } from "./tokens.js";
import { Tree } from "./tree.js";

interface Options {
  filePath?: string;
  sourceType?: string;
}

/**
 * An ESLint parser for JavaScript, TypeScript and JSX that works beside any version of `typescript`, or none.
 * A syntax error is thrown only where `needsSyntax` says so. Elsewhere the file is an empty program with its comments.
 * So it is where only articles run, if `isForArticles`: those that need a tree make one, and most need none.
 */
export function createParser(
  needsSyntax: (file: string, text: string) => boolean = () => true,
  isForArticles = false,
): Linter.Parser {
  const parseForESLint = (text: string, { filePath = "file.tsx", sourceType }: Options = {}): unknown => {
    const lines = new Lines(text, SCRIPT_LINE_BREAK);
    const parsed = parseScript(filePath, text);
    if (parsed instanceof SyntaxFault && !(parsed instanceof TooMuch) && needsSyntax(filePath, text)) {
      const { line, column } = lines.positionOf(parsed.offset);
      throw Object.assign(new SyntaxError(parsed.message), { lineNumber: line, column: column + 1 });
    }
    const isEmpty = parsed instanceof SyntaxFault || (isForArticles && !INLINE_RULES.test(text));
    const comments = parsed instanceof SyntaxFault ? [...spansOfText(filePath, text).comments] : parsed.comments;
    const program = isEmpty ? emptyProgram(text) : parsed.program;
    const tree = new Tree(program, comments);
    const tokens = isEmpty ? [] : tokenize(scriptIn(filePath, text).text, tree);
    for (const located of [tree.nodes, comments, tokens] as { range: Range; loc?: unknown }[][]) {
      for (const item of located)
        item.loc = { start: lines.positionOf(item.range[0]), end: lines.positionOf(item.range[1]) };
    }
    const isModule = sourceType !== "script" && sourceType !== "commonjs";
    Object.assign(program, { tokens, comments, sourceType: isModule ? "module" : "script" });
    const scopeManager = (load("@typescript-eslint/scope-manager") as typeof ScopeManager).analyze(program, {
      sourceType: program.sourceType,
      globalReturn: sourceType === "commonjs",
      childVisitorKeys: tree.keys,
      lib: isEmpty ? [] : ["esnext"],
    });
    return { ast: program, scopeManager, visitorKeys: tree.keys, services: {} };
  };
  return { meta: { name: `${PACKAGE_NAME}/parser`, version: VERSION }, parseForESLint } as Linter.Parser;
}

/** A comment can turn on any rule, and that one will want the tree. */
const INLINE_RULES = /\/\*\s*eslint\s/;

function emptyProgram(text: string): Of<"Program"> {
  return { type: "Program", body: [], range: [0, text.length], unparsed: true } as unknown as Of<"Program">;
}
