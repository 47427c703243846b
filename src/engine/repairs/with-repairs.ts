import type { Source } from "../../source/project/source.js";
import { contains, countUpTo, type Range } from "../../source/text/lines.js";
import type { Match, Matcher } from "../matcher.js";
import { credential } from "./credential.js";
import { debugStatement } from "./debug-statement.js";
import { evalCall } from "./eval-call.js";
import { exportStar } from "./export-star.js";
import { focusedTest } from "./focused-test.js";
import { innerHtml } from "./inner-html.js";
import { type Remedy, type Repair, type Site } from "./repair.js";

const REPAIRS = [focusedTest, debugStatement, exportStar, innerHtml, evalCall, credential];

/** Gives matches that have no fix the built-in one for the code that they land on. With no `edits` wanted, only advice matters. */
export function withRepairs(matcher: Matcher, edits = true): Matcher {
  const repairs = edits ? REPAIRS : [credential];
  const repair = (match: Match, source: Source): Match => {
    const remedy = match.fix ? undefined : remedyFor(match.range, source, repairs);
    return remedy ? { ...match, suggestions: undefined, ...remedy } : match;
  };
  return { ...matcher, find: (source) => matcher.find(source).map((match) => repair(match, source)) };
}

/** Enough text around a match to hold the name of what it is in. */
const REACH = 80;

function remedyFor(range: Range, source: Source, repairs: readonly Repair[]): Remedy | undefined {
  const [before, after] = [
    source.text.slice(Math.max(range[0] - REACH, 0), range[0]),
    source.text.slice(range[1], range[1] + REACH),
  ];
  const nearby =
    before.slice(before.lastIndexOf("\n") + 1) + source.text.slice(...range) + (after.split("\n", 1)[0] ?? "");
  const visible = trim(range, source.text);
  for (const { mentions, mayApply, sitesIn } of repairs) {
    if (!mentions.test(nearby) || mayApply?.(source) === false || !source.parses) continue;
    const site = sitesAt(range, source, sitesIn).find(({ bounds }) =>
      contains([bounds[0] - 1, bounds[1] + 1], visible),
    );
    const remedy = site?.remedy(range);
    if (remedy) return remedy;
  }
  return undefined;
}

const indexesOf = (): Map<Repair["sitesIn"], { sites: Site[]; ends: number[] }> => new Map();

/** The sites whose targets a range touches. No two targets of one repair overlap. */
function sitesAt([start, end]: Range, source: Source, sitesIn: Repair["sitesIn"]): Site[] {
  const indexes = source.derive(indexesOf);
  let index = indexes.get(sitesIn);
  if (!index) {
    const sites = source.derive(sitesIn).toSorted((a, b) => a.target[1] - b.target[1]);
    indexes.set(sitesIn, (index = { sites, ends: sites.map(({ target }) => target[1]) }));
  }
  const { sites, ends } = index;
  return sites.slice(countUpTo(ends, start), countUpTo(ends, end) + 1).filter(({ target }) => target[0] < end);
}

function trim([start, end]: Range, text: string): Range {
  const matched = text.slice(start, end);
  return [end - matched.trimStart().length, start + matched.trimEnd().length];
}
