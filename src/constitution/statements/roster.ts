import { isBuiltin } from "node:module";
import { anyGlob } from "../../source/project/globs.js";
import { allPackages, dependenciesOf } from "../../source/project/packages.js";
import type { Project } from "../../source/project/project.js";
import { enumerate, quote } from "../../source/text/phrases.js";
import { HEDGE, packagesCalled } from "../sentences/stack.js";
import { bearingOfHeading, isExcepting } from "../sentences/bearing.js";
import { normalize, splitLabel } from "../sentences/framing.js";
import type { Statement } from "./read-statements.js";
import { isInOtherScript } from "../sentences/vocabulary.js";

/** Headings, lead-ins and labels under which a bare name is a demand to use it. */
const LISTS_STACK =
  /\b(?:(?<!(?:dev|local|docker|call) )stack(?! trace)|technolog(?:y|ies)|tooling|libraries|frameworks|(?:core|key|primary|required) dependencies|technical (?:standards|constraints|requirements|decisions))\b/i;

const NEGATING = /\b(?:no|not|never|without|avoid|forbidden|instead of|rather than|over|replac\w+)\b/i;
const BETWEEN_ITEMS = /[,;:()|] ?| (?:[+&/—–-]|and|with|via|using|uses?|includes?|on) |^uses? /i;
const VERSION = String.raw`[ :|]*(?:>= ?|≥ ?)?v?(?<major>\d+)(?![\w%])[\d.x]*(?<orLater>\+| or (?:later|higher|newer|above))?`;
/** What follows a name that stands for its package, and is not just the first word of a phrase. */
const AFTER_NAME = new RegExp(
  `^(?:${VERSION}|\\.?$|\\. | (?:for|as|to|in|only|exclusively|throughout|must|orm|sdk|schemas|framework|library)\\b)`,
  "i",
);
const MOST_WORDS = 4;
/** A longer statement explains, and names things in passing. */
const MOST_CHARACTERS = 200;

/**
 * A line of a stack as a sentence about the dependencies that it names. Its other words need not be understood, since
 * the manifests bear the reading out: a name counts only if the project depends on it today.
 */
export function rosterSentence(statement: Statement, project: Project): string | undefined {
  const text = namingPartOf(statement);
  const negated = text.search(NEGATING);
  if (text.length > MOST_CHARACTERS) return undefined;
  // Some languages put the negation last.
  if (HEDGE.test(text) || (negated >= 0 && isInOtherScript(text))) return undefined;
  const wanted = (negated < 0 ? text : text.slice(0, negated)).replaceAll("`", "");
  const isChoice = / or (?!later|higher|newer|above)/i.test(wanted);
  const entries = isChoice ? [] : wanted.split(BETWEEN_ITEMS).flatMap((item) => entryFor(item.trim(), project) ?? []);
  // Whoever writes of TypeScript has it, so that alone would catch nothing.
  const telling = [...new Set(entries)].filter((entry) => entry !== "typescript");
  return telling.length > 0 ? `Depend on ${enumerate(telling.map(quote))}` : undefined;
}

/** All of a line of a stack, and of any other statement what it says to use. */
function namingPartOf({ text: written, headings, leadIns }: Statement): string {
  const text = normalize(written);
  if (bearingOfHeading(splitLabel(text)?.label ?? "", new Set()) === "closed") return "";
  const above = [...headings.slice(-2).map((each) => each.text), ...leadIns.slice(-1), text.split(" ", 3).join(" ")];
  if (above.some((each) => LISTS_STACK.test(each))) return text;
  const [, before = "", used = ""] =
    /^(.*?\b(?:must|shall) (?:use|be (?:\w+ ){1,2}(?:using|with|via)) )(.+)/i.exec(text) ?? [];
  return NEGATING.test(before) || isExcepting(text) ? "" : used;
}

function entryFor(item: string, project: Project): string | undefined {
  const ends = Array.from(item.matchAll(/(?<=[a-z])(?=\d+\b)|\.?(?: |$)/gi), ({ index }) => index).slice(0, MOST_WORDS);
  for (const end of ends.reverse()) {
    const [name, after] = [dependencyCalled(item.slice(0, end), project), AFTER_NAME.exec(item.slice(end))];
    if (name === undefined || !after) continue;
    const { major, orLater } = after.groups ?? {};
    const isAtLeast = orLater !== undefined || /[>≥]/.test(after[0]);
    return major === undefined || name.includes("*") ? name : `${name}@${isAtLeast ? ">=" : ""}${major}`;
  }
  return undefined;
}

function dependencyCalled(written: string, project: Project): string | undefined {
  const known = project.derive(dependenciesByName);
  const isPresent = (glob: string): boolean => [...known.values()].some(anyGlob([glob]));
  return packagesCalled(written)?.find(isPresent) ?? known.get(plainName(written));
}

function dependenciesByName(project: Project): Map<string, string> {
  const own = project.derive(allPackages);
  const names = own.flatMap(dependenciesOf).filter((name) => !own.some(({ manifest }) => manifest.name === name));
  return new Map(names.filter((name) => !isBuiltin(name)).map((name) => [plainName(name), name]));
}

/** "Lucide React" is `lucide-react`, and "Mermaid.js" is `mermaid`. */
function plainName(name: string): string {
  return name.toLowerCase().replace(/\.js$|[\s@/._-]/g, "");
}
