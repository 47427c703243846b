import { Source } from "../../source/project/source.js";
import { scriptIn } from "../../source/syntax/embedded-scripts.js";
import { expressionsInMarkup, foreignTemplateIn, hasMarkup } from "../../source/syntax/markup-expressions.js";
import { parseScript, SyntaxFault } from "../../source/syntax/parse.js";
import type { Edit } from "../../source/text/edits.js";
import { contains, type Range } from "../../source/text/lines.js";
import type { Captures, Match, Matcher } from "../matcher.js";

/** A component's script, with the expressions of its markup written out after it. */
interface Twin {
  source: Source;
  /** Where each expression stands in the twin, and how far from there in the component. */
  parts: { range: Range; shift: number }[];
  unread: Range[];
}

/** An expression, or else the statements of an event's handler. Neither is like what a selector looks for. */
const SETTINGS = [
  ["\n;(0, ", "\n);"],
  ["\n;(function () { ", "\n});"],
] as const;

const UNREAD = "This markup does not parse as HTML with expressions, so no code pattern or selector has judged it.";

/** A matcher of code that also searches the markup of Vue and Svelte files. A fix there may clash with a quote, so it is a suggestion. */
export function inMarkupToo(matcher: Matcher): Matcher {
  return {
    ...matcher,
    find(source) {
      const own = matcher.find(source);
      const twin = hasMarkup(source.name) ? source.derive(twinOf) : undefined;
      return twin && twin.parts.length > 0
        ? [...own, ...matcher.find(twin.source).flatMap((match) => placed(match, twin))]
        : own;
    },
    unreadIn: (source) => [
      ...(matcher.unreadIn?.(source) ?? []),
      ...(hasMarkup(source.name) ? source.derive(twinOf).unread : []).map((range) => ({ range, message: UNREAD })),
    ],
  };
}

function twinOf({ project, name, text }: Source): Twin {
  const script = scriptIn(name, text);
  const [parts, unread]: [Twin["parts"], Range[]] = [[], []];
  const foreign = foreignTemplateIn(text);
  if (foreign) unread.push(foreign);
  let code = script.text;
  for (const range of expressionsInMarkup(name, text)) {
    const expression = text.slice(...range);
    const parses = (setting: readonly string[]): boolean =>
      !(parseScript(script.name, setting.join(expression)) instanceof SyntaxFault);
    const setting = SETTINGS.find(parses);
    const start = code.length + (setting?.[0].length ?? 0);
    if (setting) parts.push({ range: [start, start + expression.length], shift: range[0] - start });
    else unread.push(range);
    code += setting?.join(expression) ?? "";
  }
  return { source: new Source(project, script.name, code), parts, unread };
}

/** A match of the twin as it lies in the component, if it lies in an expression. */
function placed({ range, detail, message, captures, fix, suggestions = [], imports }: Match, { parts }: Twin): Match[] {
  const part = parts.find((each) => contains(each.range, range));
  if (!part) return [];
  const moved = ([start, end]: Range): Range => [start + part.shift, end + part.shift];
  const isInside = (edit: Edit): boolean => contains(part.range, edit.range);
  const edits = [...(fix ? [fix] : []), ...suggestions].filter(isInside);
  const movedCaptures = (): Captures =>
    new Map(
      Array.from(captures?.() ?? [], ([name, each]) => [name, { ...each, range: each.range && moved(each.range) }]),
    );
  return [
    {
      range: moved(range),
      detail,
      message,
      imports,
      captures: movedCaptures,
      suggestions: edits.map((edit) => ({ ...edit, range: moved(edit.range) })),
    },
  ];
}
