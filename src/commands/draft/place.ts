import type { Article } from "../../constitution/article.js";
import { numberedId, prefixOf } from "../../constitution/ids.js";
import type { BoundStatement } from "../../engine/compile/statements.js";
import { groupBy } from "../../source/text/groups.js";
import { cite, type Written } from "../init/render.js";
import { amended, appended, requoted, withSources } from "./amend.js";
import type { Desk } from "./desk.js";
import type { Proposed } from "./reply.js";

/** A draft, and where it goes in the constitution. */
export interface Placed {
  id: string;
  draft: Proposed;
  /** What it is for: the statements that it quotes, or else a manual article. */
  statements: BoundStatement[];
  manual?: Article | undefined;
  /** The working article that it repeats, which only gains the quotes. */
  repeated?: Article;
}

const NO_HEADING = "Drafted from the prose";
/** The packs have the low numbers, and may gain more. */
const OF_PACKS = /^(?:API|GQL|GRPC|INJ|SAFE|SPEC|TIDY)$/;

/** The heading that a statement stands under in its guide, or the category of a manual article. */
function categoryOf({ statements: [statement], manual }: Pick<Placed, "statements" | "manual">): string | undefined {
  const heading = statement ? statement.headings.findLast(({ isTitle }) => !isTitle)?.text : manual?.category;
  return heading !== undefined && /\p{L}/u.test(heading) ? heading : undefined;
}

export function freeIdFor(placed: Pick<Placed, "statements" | "manual">, taken: ReadonlySet<string>): string {
  const prefix = prefixOf(categoryOf(placed) ?? "");
  let position = OF_PACKS.test(prefix) ? 101 : 1;
  while (taken.has(numberedId(prefix, position))) position++;
  return numberedId(prefix, position);
}

/** The constitution with some drafts in it. `heldBack` says why one starts at L3. */
export function textWith<T extends Placed>(
  desk: Desk,
  drafts: readonly T[],
  heldBack: (each: T) => string | undefined,
): string {
  const { articles } = desk.rulebook.constitution;
  const homeOf = ({ id, manual, repeated = manual }: T): Article | undefined =>
    repeated?.id === id && repeated.file === desk.file ? repeated : undefined;
  let text = desk.text;
  // From the bottom up, so that the lines above stay where they were read.
  for (const each of [...drafts].sort((a, b) => (homeOf(b)?.line ?? 0) - (homeOf(a)?.line ?? 0))) {
    const home = homeOf(each);
    if (home && each.repeated) text = requoted(text, home, articles, bindingOf(each));
    else if (home) text = amended(text, home, articles, each.draft.keys, heldBack(each));
  }

  const added = groupBy(
    drafts.filter((each) => !homeOf(each)),
    (each) => categoryOf(each) ?? NO_HEADING,
  );
  for (const [category, all] of added)
    text = appended(
      text,
      category,
      all.map((each) => written(each, heldBack(each))),
    );
  const needsSources = drafts.some(({ statements }) => statements.length > 0);
  return needsSources ? withSources(text, desk.unlisted) : text;
}

function written(placed: Placed, why: string | undefined): Pick<Written, "name" | "keys" | "prose"> {
  const { id, draft, statements, manual, repeated } = placed;
  const matcher = Object.fromEntries(
    Object.entries(draft.keys).filter(([key]) => key !== "partly" && key !== "examples"),
  );
  const level = why ? "L3" : manual?.id === id ? manual.level : manual?.level === "L3" ? "L3" : draft.level;
  const origin = manual
    ? manual.id === id
      ? []
      : [`It enforces a part of ${manual.id}.`]
    : [`Stated in ${cite(statements)}.`];
  return {
    name: (repeated ?? draft).name,
    keys: defined(
      repeated
        ? { id, ...bindingOf(placed) }
        : { id, level, ...matcher, ...bindingOf(placed), examples: draft.keys.examples },
    ),
    prose: [...origin, ...(why ? [why] : [])],
  };
}

function bindingOf({ draft, statements, repeated }: Placed): Record<string, unknown> {
  const { enforces, partly } = repeated?.fields ?? {};
  const quotes = [...new Set([...(enforces?.value ?? []), ...statements.map(({ text }) => text)])];
  return defined({ enforces: quotes.length > 1 ? quotes : quotes[0], partly: draft.keys.partly ?? partly?.value });
}

function defined(keys: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
}
