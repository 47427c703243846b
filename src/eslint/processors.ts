import type { Linter } from "eslint";
import { isOurRule } from "../engine/comments/directives.js";
import { PACKAGE_NAME, VERSION } from "../package.js";
import { recoverContents } from "../source/project/contents.js";

/** The block that holds a whole file beside the pieces that another processor cuts from it. */
export const WHOLE_FILE = "whole.constitution";

const recoded = new Set<string>();

/** Whether a file's text was decoded again before ESLint parsed it, so that it is not what the disk holds. */
export function wasRecoded(file: string): boolean {
  return recoded.has(file);
}

/**
 * For scripts that only the constitution brings to ESLint. It decodes them properly, and drops complaints about
 * comments that are addressed to some other ESLint set-up.
 */
export const scriptProcessor: Linter.Processor = {
  meta: { name: `${PACKAGE_NAME}/script`, version: VERSION },
  supportsAutofix: true,
  preprocess(text, file) {
    const unmarked = text.replace(/^\uFEFF/, "");
    const contents = recoverContents(file, unmarked);
    if (contents.kind === "binary") return [];
    if (contents.kind === "unreadable" || contents.text === unmarked) return [text];
    recoded.add(file);
    return [contents.text];
  },
  postprocess(lists, file) {
    const messages = lists.flat().filter(concernsUs);
    return recoded.delete(file) ? messages.map((message) => ({ ...message, fix: undefined })) : messages;
  },
};

function concernsUs({ ruleId, message }: Linter.LintMessage): boolean {
  if (ruleId === null) return message.startsWith("Parsing error") || message.includes("constitution/");
  return isOurRule(ruleId) || !message.startsWith("Definition for rule");
}

/** A processor such as Markdown's hands ESLint only the code blocks. Articles must see the prose too. */
export function withWholeFile(processor: Linter.Processor, wanted: (file: string) => boolean): Linter.Processor {
  const extended = new Set<string>();
  return {
    ...processor,
    meta: { name: `${PACKAGE_NAME}/whole-file`, version: VERSION, ...processor.meta },
    preprocess(text, file) {
      const blocks = processor.preprocess?.(text, file) ?? [text];
      if (blocks.some((block) => typeof block === "string") || !wanted(file)) return blocks;
      extended.add(file);
      return [...blocks, { text, filename: WHOLE_FILE }];
    },
    postprocess(lists, file) {
      const [theirs, ours] = extended.delete(file) ? [lists.slice(0, -1), lists.slice(-1).flat()] : [lists, []];
      return [...(processor.postprocess?.(theirs, file) ?? theirs.flat()), ...ours];
    },
  };
}
