import type { Article } from "../../constitution/article.js";
import { readDocument } from "../../constitution/document.js";
import { applyEdits, type Edit } from "../../source/text/edits.js";
import { lineBreakOf, Lines } from "../../source/text/lines.js";
import { articleText, type Written, yaml } from "../init/render.js";
import { fenceFor } from "../report/escaping.js";

/** The category that new articles go under. */
const CATEGORY = "## Drafted from the prose";

/** Adds an article at the end of a constitution. */
export function appended(text: string, article: Pick<Written, "name" | "keys" | "prose">): string {
  const isUnderCategory = text.match(/^## .*/gm)?.at(-1) === CATEGORY;
  const gap = /\n\s*\n$/.test(text) ? "" : /[\r\n]$/.test(text) ? "\n" : "\n\n";
  return text + inStyleOf(text, `${gap}${isUnderCategory ? "" : `${CATEGORY}\n\n`}${articleText(article)}\n`);
}

/** Adds to the `sources` of a constitution's front matter, which is created if need be. */
export function withSources(text: string, names: readonly string[]): string {
  if (names.length === 0) return text;
  const insert = (at: number, added: string): string => text.slice(0, at) + inStyleOf(text, added) + text.slice(at);
  const { frontMatter } = readDocument(text, "");
  const [lines, listed] = [new Lines(text), frontMatter.find(({ key }) => key === "sources")];
  if (!frontMatter[0]) return insert(0, `---\n${yaml({ sources: names })}---\n\n`);
  if (!listed) return insert(lines.startOf(frontMatter[0].line), yaml({ sources: names }));

  const [start, end] = lines.rangeOf(listed.line);
  const [bracket, item] = [text.slice(start, end).indexOf("["), /^\s*- /.exec(lines.textOf(listed.line + 1))?.[0]];
  if (bracket >= 0) return insert(start + bracket + 1, names.map((name) => `${JSON.stringify(name)}, `).join(""));
  return item
    ? insert(lines.startOf(listed.line + 1), names.map((name) => `${item}${JSON.stringify(name)}\n`).join(""))
    : insert(end, `, ${names.join(", ")}`);
}

/**
 * Gives a manual article keys in place. What it has stays, apart from its level if `lowered` says why. A `pattern` or `fix`
 * that belonged to no working matcher becomes a comment, and so does a `scope` or `exclude` that is given anew.
 */
export function amended(
  text: string,
  article: Article,
  all: readonly Article[],
  keys: Record<string, unknown>,
  lowered?: string,
): string {
  const { fields, firstKeyLine, line } = article;
  const lines = new Lines(text);
  const added = Object.fromEntries(
    Object.entries({ id: article.id, ...keys }).filter(
      ([key]) => !(key in fields) || key === "scope" || key === "exclude",
    ),
  );
  const stale = [
    fields.pattern,
    typeof fields.fix?.value === "string" && fields.fix,
    "scope" in added && fields.scope,
    "exclude" in added && fields.exclude,
  ];
  const levelLine = fields.level && fields.level.line !== line ? fields.level.line : undefined;
  const block = `${lowered && !levelLine ? `level: L3  # ${lowered}\n` : ""}${yaml(added)}`;
  const insertion = (at: number, inserted: string): Edit => ({ range: [at, at], text: inStyleOf(text, inserted) });
  if (firstKeyLine === undefined) {
    const fence = fenceFor(block);
    const level = lowered ? "" : `level: ${article.level ?? "L2"}\n`;
    return applyEdits(text, [insertion(lines.rangeOf(line)[1], `\n\n${fence}yaml\n${level}${block}${fence}`)]);
  }

  const leadOf = (at: number): string => /^[\s>]*(?:-\s+)*/.exec(lines.textOf(at))?.[0] ?? "";
  const indent = leadOf(firstKeyLine).replaceAll("-", " ");
  // An article's keys end at a fence, at the next article, or at a line that is indented less.
  const isOver = (at: number): boolean =>
    at > lines.count ||
    /^[\s>]*(?:```|~~~|---)/.test(lines.textOf(at)) ||
    all.some((other) => other.file === article.file && other.firstKeyLine === at) ||
    (lines.textOf(at).trim() !== "" && !lines.textOf(at).startsWith(indent));
  let end = firstKeyLine + 1;
  while (!isOver(end)) end++;

  const edits = [insertion(lines.startOf(end), block.replace(/^(?=.)/gm, indent))];
  for (const start of stale.flatMap((field) => (field ? field.line : []))) {
    const isWithin = (at: number): boolean =>
      at === start || (at < end && /^(?:\s|- )/.test(lines.textOf(at).slice(indent.length)));
    for (let at = start; isWithin(at); at++) edits.push(insertion(lines.startOf(at) + indent.length, "# "));
  }
  if (lowered && levelLine) {
    const { index = 0, 0: value = "" } =
      /(?<=level\s*:\s*)[^\s#][^#]*?(?=\s*(?:#|$))/i.exec(lines.textOf(levelLine)) ?? {};
    const start = lines.startOf(levelLine) + index;
    edits.push({ range: [start, start + value.length], text: `L3  # ${lowered}` });
  }
  return applyEdits(
    text,
    edits.sort((a, b) => a.range[0] - b.range[0]),
  );
}

function inStyleOf(text: string, added: string): string {
  return added.replaceAll("\n", lineBreakOf(text));
}
