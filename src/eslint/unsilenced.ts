import type { Linter } from "eslint";
import { blocks } from "../constitution/article.js";
import { NAMESPACE } from "../engine/comments/directives.js";
import { silencerOf } from "../engine/comments/silencer.js";
import type { Enforced } from "../engine/compile/compiled.js";
import { inspect } from "../engine/inspect.js";
import { PACKAGE_NAME, VERSION } from "../package.js";
import { Source } from "../source/project/source.js";
import { journaled } from "./journal.js";
import { LiveRulebook } from "./live-rulebook.js";

/**
 * ESLint lets a comment silence any rule, and only a processor comes after that. This one runs the articles that ignore
 * comments by itself, in a file where a comment would silence them.
 */
export function unsilencing(live: LiveRulebook, inner: Linter.Processor = {}): Linter.Processor {
  const texts = new Map<string, string>();
  return {
    meta: { name: `${PACKAGE_NAME}/unsilenced`, version: VERSION },
    supportsAutofix: true,
    preprocess(text, file) {
      const blocks = inner.preprocess?.(text, file) ?? [text];
      if (typeof blocks[0] === "string") texts.set(file, blocks[0].replace(/^\uFEFF/, ""));
      return blocks;
    },
    postprocess(lists, file) {
      const [messages, text, rulebook] = [
        inner.postprocess?.(lists, file) ?? lists.flat(),
        texts.get(file),
        live.current,
      ];
      const name = rulebook?.project.nameOf(file);
      texts.delete(file);
      if (!rulebook || name === undefined || text === undefined) return messages;
      const source = new Source(rulebook.project, name, text);
      const articles = journaled(() => rulebook.judging(source)).filter((each) => isSilenced(each, source));
      const others = messages.filter(({ ruleId }) => !articles.some((each) => ruleIdOf(each) === ruleId));
      return [...others, ...articles.flatMap((each) => messagesOf(each, source))].sort((a, b) => a.line - b.line);
    },
  };
}

function ruleIdOf({ article }: Enforced): string {
  return `${NAMESPACE}/${article.id}`;
}

function isSilenced({ article, matcher }: Enforced, source: Source): boolean {
  const exceptions = matcher.ignoresComments ? source.derive(silencerOf)?.exceptions : undefined;
  return exceptions?.some(({ ids }) => ids.length === 0 || ids.includes(article.id)) ?? false;
}

function messagesOf(compiled: Enforced, source: Source): Linter.LintMessage[] {
  return journaled(() => inspect(compiled.article, compiled.matcher, source)).map(({ range, message }) => {
    const [start, end] = [source.lines.positionOf(range[0]), source.lines.positionOf(range[1])];
    return {
      ruleId: ruleIdOf(compiled),
      severity: blocks(compiled.article.level) ? 2 : 1,
      message,
      line: start.line,
      column: start.column + 1,
      endLine: end.line,
      endColumn: end.column + 1,
    };
  });
}
