import type * as Diff from "diff";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { inspect } from "../../engine/inspect.js";
import { isAboutSecrets, maskSecrets } from "../../engine/masking.js";
import { load } from "../../package.js";
import { textAt } from "../../source/project/git.js";
import { readSource, Source } from "../../source/project/source.js";
import { LINE_BREAK } from "../../source/text/lines.js";
import type { Difference } from "../target.js";

/** A file as a reviewer sees it, with secrets masked. */
export interface Material {
  source: Source;
  /** Its numbered lines: all of them, or a change and its context. */
  shown: string;
  /** The lines that a change took out, each with the number of the line that now stands there. */
  removed: { line: number; text: string }[];
}

/** Enough to show the function that a change is in. */
const CONTEXT_LINES = 40;
/** A file with more changes than this is as good as new. */
const MOST_CHANGED_LINES = 3000;

export function materialOf(rulebook: Rulebook, name: string, difference: Difference | undefined): Material | undefined {
  const now = readSource(rulebook.project, name);
  if (!now) return undefined;
  const source = masked(now, rulebook);
  const base = difference?.names.includes(name) ? difference.base() : undefined;
  const old = base === undefined ? undefined : textAt(rulebook.project.root, base, name);
  const hunks = old === undefined ? [] : hunksBetween(masked(new Source(now.project, name, old), rulebook), source);
  if (hunks.length === 0)
    return {
      source,
      shown: linesOf(source)
        .map((line, index) => `${index + 1}| ${line}`)
        .join("\n"),
      removed: [],
    };

  const removed: Material["removed"] = [];
  const parts = hunks.map(({ newStart, lines }) => {
    let next = newStart;
    return lines.map((marked) => {
      const [mark, text] = [marked.charAt(0), marked.slice(1)];
      const line = mark === "-" ? Math.min(next, linesOf(source).length) : next++;
      if (mark === "-") removed.push({ line, text });
      return `${line}${mark === " " ? "|" : mark} ${text}`;
    });
  });
  return { source, shown: parts.map((lines) => lines.join("\n")).join("\n…\n"), removed };
}

function hunksBetween(before: Source, after: Source): Diff.StructuredPatchHunk[] {
  const { structuredPatch } = load("diff") as typeof Diff;
  const [old = "", fresh = ""] = [before, after].map((each) => `${linesOf(each).join("\n")}\n`);
  const options = { context: CONTEXT_LINES, maxEditLength: MOST_CHANGED_LINES };
  return structuredPatch("", "", old, fresh, "", "", options)?.hunks ?? [];
}

function linesOf(source: Source): string[] {
  return source.derive(splitLines);
}

function splitLines({ text }: Source): string[] {
  return text.trimEnd().split(LINE_BREAK);
}

function masked(source: Source, rulebook: Rulebook): Source {
  const suspects = rulebook
    .judging(source)
    .filter(({ article }) => isAboutSecrets(article))
    .flatMap(({ article, matcher }) => inspect(article, matcher, source))
    .flatMap(({ range, unchecked }) => (unchecked ? [] : [range]));
  return new Source(source.project, source.name, maskSecrets(source.name, source.text, suspects));
}
