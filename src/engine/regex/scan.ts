import type { Source } from "../../source/project/source.js";
import { countUpTo, type Range } from "../../source/text/lines.js";
import { Unchecked } from "../matcher.js";
import { literalsOf } from "./literals.js";
import { isTame } from "./tame.js";
import { runTasks, type Task } from "../../source/text/time-limit.js";

export interface Hit {
  range: Range;
  groups: RegExpExecArray;
}

const LIMIT_MS = 1000;
const SHORTEST_LIMIT_MS = 20;
const CHARACTERS_PER_MS = 2000;

/** How often each regex has been stopped. A known runaway gets less time, or it would cost a second in every file. */
const strikes = new WeakMap<object, number>();

const scansOf = (): Map<RegExp, Hit[] | "stopped"> => new Map();

/** A timer costs a millisecond, which is more than a tame regex can need on most files. */
const SHORT_TEXT = 12_000;
const traits = new WeakMap<RegExp, { isTame: boolean; literals: string[] | undefined }>();

function traitsOf(regex: RegExp): NonNullable<ReturnType<typeof traits.get>> {
  let known = traits.get(regex);
  if (!known) traits.set(regex, (known = { isTame: isTame(regex), literals: literalsOf(regex) }));
  return known;
}

/** Scans ahead of `hitsOf`, all under one timer. */
export function scanAll(work: Iterable<readonly [Source, readonly RegExp[]]>): void {
  const tasks: Task[] = [];
  for (const [source, regexes] of work) {
    const scans = source.derive(scansOf);
    for (const regex of regexes) {
      if (scans.has(regex)) continue;
      const view = viewFor(regex, source);
      const known = traitsOf(regex);
      if (
        (!known.isTame || view.text.length > SHORT_TEXT) &&
        known.literals?.every((literal) => !view.text.includes(literal))
      ) {
        scans.set(regex, []);
        continue;
      }
      if (view.text.length <= SHORT_TEXT && known.isTame) {
        scans.set(regex, scan(regex, view));
        continue;
      }
      tasks.push({
        limitMs: limitFor(regex, source.text),
        run: () => void scans.set(regex, scan(regex, view)),
        onTimeout() {
          scans.set(regex, "stopped");
          strikes.set(regex, (strikes.get(regex) ?? 0) + 1);
        },
      });
    }
  }
  runTasks(tasks);
}

/** Every match of a global regex in a file. */
export function hitsOf(source: Source, regex: RegExp): Hit[] {
  const scans = source.derive(scansOf);
  if (!scans.has(regex)) scanAll([[source, [regex]]]);
  const hits = scans.get(regex);
  if (!Array.isArray(hits)) throw runaway();
  return hits;
}

/** Runs work that uses a constitution's regex on parts of a file. `regex` is the regex, or whatever holds it. */
export function guarded<T>(regex: object, source: Source, work: () => T): T {
  let result: { value: T } | undefined;
  const onTimeout = (): void => void strikes.set(regex, (strikes.get(regex) ?? 0) + 1);
  runTasks([{ limitMs: limitFor(regex, source.text), run: () => void (result = { value: work() }), onTimeout }]);
  if (!result) throw runaway();
  return result.value;
}

function runaway(): Unchecked {
  return new Unchecked("its regex ran too long on this file and was stopped. Remove nested repeats such as `(a+)+`");
}

function limitFor(regex: object, text: string): number {
  return Math.max(LIMIT_MS / 4 ** (strikes.get(regex) ?? 0), SHORTEST_LIMIT_MS) + text.length / CHARACTERS_PER_MS;
}

interface View {
  text: string;
  /** The offsets in `text` that follow a line break whose `\r` was dropped. */
  shifts: number[];
}

/** A regex sees `\n` line ends, unless it asks about `\r` itself. */
function viewFor(regex: RegExp, source: Source): View {
  const view = source.derive(unixView);
  return view.text !== source.text && /(?<!\[\^[^\]]*)\\r(?!\?)/.test(regex.source)
    ? { text: source.text, shifts: [] }
    : view;
}

function unixView({ text }: Source): View {
  if (!text.includes("\r")) return { text, shifts: [] };
  const shifts = Array.from(text.matchAll(/\r\n/g), (match, earlier) => match.index + 1 - earlier);
  return { text: text.replace(/\r\n?/g, "\n"), shifts };
}

function scan(regex: RegExp, { text, shifts }: View): Hit[] {
  const hits: Hit[] = [];
  const original = (offset: number): number => offset + countUpTo(shifts, offset);
  regex.lastIndex = 0;
  for (let groups = regex.exec(text); groups; groups = regex.exec(text)) {
    const end = groups.index + groups[0].length;
    if (end === groups.index) regex.lastIndex = end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1);
    // The end of the last line is not the start of another.
    if (groups.index === text.length && text.endsWith("\n")) break;
    hits.push({ range: [original(groups.index), original(end)], groups });
  }
  return hits;
}
