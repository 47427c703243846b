import type { Article, Place } from "../../constitution/article.js";
import { readDocument } from "../../constitution/document.js";
import { essenceOf } from "../../engine/compile/statements.js";
import { applyEdits, type Edit } from "../../source/text/edits.js";
import { lineBreakOf, Lines } from "../../source/text/lines.js";
import { articleText, heading, type Written, yaml } from "../init/render.js";
import { fenceFor } from "../report/escaping.js";

/** Adds some articles to the end of their category, or of the constitution. */
export function appended(
  text: string,
  category: string,
  articles: readonly Omit<Written, "id" | "category">[],
): string {
  const { drafts } = readDocument(text, "");
  const last = drafts.findLast((each) => essenceOf(each.category) === essenceOf(category));
  const start = last ? new Lines(text).startOf(last.line + 1) : text.length;
  const next = text.slice(start).search(/^##? /m);
  // An article without an `id` takes one from its position.
  const canJoin =
    last !== undefined && (next < 0 || drafts.every(({ fields, line }) => fields.id ?? line <= last.line));
  const at = canJoin && next >= 0 ? start + next : text.length;
  const gap = /\n\s*\n$/.test(text.slice(0, at)) ? "" : /[\r\n]$/.test(text.slice(0, at)) ? "\n" : "\n\n";
  const added = `${gap}${canJoin ? "" : `## ${heading(category)}\n\n`}${articles.map((each) => articleText(each)).join("\n\n")}\n${at < text.length ? "\n" : ""}`;
  return text.slice(0, at) + inStyleOf(text, added) + text.slice(at);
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

  const { indent, end, linesOf } = keysOf(lines, article, all);
  const edits = [insertion(lines.startOf(end), block.replace(/^(?=.)/gm, indent))];
  for (const at of stale.flatMap((field) => (field ? linesOf(field) : [])))
    edits.push(insertion(lines.startOf(at) + indent.length, "# "));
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

/** Gives a working article its `enforces` and `partly` anew, and changes nothing else. */
export function requoted(
  text: string,
  article: Article,
  all: readonly Article[],
  keys: Record<string, unknown>,
): string {
  const lines = new Lines(text);
  const { indent, end, linesOf } = keysOf(lines, article, all);
  const old = [article.fields.enforces, article.fields.partly].flatMap((field) => (field ? linesOf(field) : []));
  const edits: Edit[] = [
    ...old.sort((a, b) => a - b).map((at): Edit => ({ range: [lines.startOf(at), lines.startOf(at + 1)], text: "" })),
    { range: [lines.startOf(end), lines.startOf(end)], text: inStyleOf(text, yaml(keys).replace(/^(?=.)/gm, indent)) },
  ];
  return applyEdits(text, edits);
}

/** How far an article's keys are indented, the line after the last, and the lines of each. */
function keysOf(
  lines: Lines,
  { file, line, firstKeyLine = line }: Article,
  all: readonly Article[],
): { indent: string; end: number; linesOf: (field: Place) => number[] } {
  const indent = (/^[\s>]*(?:-\s+)*/.exec(lines.textOf(firstKeyLine))?.[0] ?? "").replaceAll("-", " ");
  // They end at a fence, at the next article, or at a line that is indented less.
  const isOver = (at: number): boolean =>
    at > lines.count ||
    /^[\s>]*(?:```|~~~|---)/.test(lines.textOf(at)) ||
    all.some((other) => other.file === file && other.firstKeyLine === at) ||
    (lines.textOf(at).trim() !== "" && !lines.textOf(at).startsWith(indent));
  let end = firstKeyLine + 1;
  while (!isOver(end)) end++;
  const linesOf = ({ line: first }: Place): number[] => {
    const found = [first];
    for (let at = first + 1; at < end && /^(?:\s|- )/.test(lines.textOf(at).slice(indent.length)); at++) found.push(at);
    return found;
  };
  return { indent, end, linesOf };
}

function inStyleOf(text: string, added: string): string {
  return added.replaceAll("\n", lineBreakOf(text));
}
