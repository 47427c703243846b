import { type Key, MATCHER_KEYS, NARROWING_KEYS, type Place, POLICY_KEYS } from "../../constitution/article.js";
import type { Compiled } from "../../engine/compile/compiled.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { groupBy } from "../../source/text/groups.js";
import { quote } from "../../source/text/phrases.js";
import { displayName } from "../check/build-report.js";
import { failedExamples } from "../../engine/examples.js";
import type { Amendment } from "../report/model.js";
import { compareScopes, compareValues } from "./compare-keys.js";

/** One difference between two states of an article. */
export type Difference = Pick<Amendment, "change" | "message">;

/** The keys that decide what an article reports. */
const DEMANDS: readonly Key[] = [
  ...MATCHER_KEYS,
  ...POLICY_KEYS,
  ...NARROWING_KEYS,
  "options",
  "require",
  "flags",
  "in",
  "check",
];
const STRENGTH = { L1: 3, L2: 2, L3: 1 };

export interface Comparison {
  amendments: Amendment[];
  /** The IDs of the old articles that may not judge as they did. */
  reworked: Set<string>;
  /** By its old ID, the one that an article has now. */
  renamed: Map<string, string>;
}

/** Two states of a gate. `formerly` gives the name that a file or folder had in the first. */
export interface Sides {
  before: Rulebook;
  after: Rulebook;
  formerly: (name: string) => string;
}

export function compareRulebooks(sides: Sides): Comparison {
  const { before, after } = sides;
  const pairs = paired(sides);
  const kept = new Set(pairs.values());
  const at = (rulebook: Rulebook, compiled: Compiled, difference: Difference): Amendment => ({
    id: compiled.article.id,
    ...placeOf(compiled, rulebook),
    ...difference,
  });
  const settings = compareValues("settings", before.constitution.settings, after.constitution.settings);
  const reworked = new Set<string>();
  const changed = before.articles.flatMap((old) => {
    const twin = pairs.get(old);
    const differences = twin ? differencesOf(old, twin, sides) : [removal(old, after)];
    if (differences.length > 0 || settings) reworked.add(old.article.id);
    return differences.length > 0 ? at(twin ? after : before, twin ?? old, summed(differences)) : [];
  });
  const added = after.articles
    .filter((each) => !kept.has(each))
    .map((each) =>
      at(after, each, {
        change: each.state === "enforced" ? "stronger" : "other",
        message: `${quote(each.article.name)} is new, at ${each.article.level ?? "no level"}.`,
      }),
    );
  const home = { id: "settings", file: displayName(after, after.constitution.file), line: 1 };
  const renamed = new Map(Array.from(pairs, ([old, twin]) => [old.article.id, twin.article.id]));
  return { amendments: [...changed, ...added, ...(settings ? [{ ...home, ...settings }] : [])], reworked, renamed };
}

function demandOf({ article: { fields } }: Compiled): string {
  return JSON.stringify(DEMANDS.map((key) => fields[key]?.value));
}

/** An ID that is not pinned moves when an article is put above it, so what an article asks and is called count too. */
function paired({ before, after, formerly }: Sides): Map<Compiled, Compiled> {
  const [pairs, taken] = [new Map<Compiled, Compiled>(), new Set<Compiled>()];
  const id = ({ article }: Compiled): string => article.id;
  const name = ({ article }: Compiled): string => article.name;
  for (const parts of [[id, demandOf], [name, demandOf], [id, name], [demandOf], [name], [id]]) {
    const keyOf = (each: Compiled, folder: string): string => JSON.stringify([folder, parts.map((part) => part(each))]);
    const free = groupBy(
      after.articles.filter((each) => !taken.has(each)),
      (each) => keyOf(each, formerly(each.folder ?? "")),
    );
    for (const old of before.articles.filter((each) => !pairs.has(each))) {
      const twin = free.get(keyOf(old, old.folder ?? ""))?.shift();
      if (!twin) continue;
      pairs.set(old, twin);
      taken.add(twin);
    }
  }
  return pairs;
}

function removal({ article, state }: Compiled, after: Rulebook): Difference {
  const fate =
    after.ids.has(article.id) && !after.articles.some((each) => each.article.id === article.id)
      ? "switched off"
      : "gone";
  return { change: state === "broken" ? "other" : "weaker", message: `${quote(article.name)} is ${fate}.` };
}

function differencesOf(old: Compiled, twin: Compiled, sides: Sides): Difference[] {
  const { after } = sides;
  const [was, now] = [old.article, twin.article];
  const rise = STRENGTH[now.level ?? "L2"] - STRENGTH[was.level ?? "L2"];
  const differences: (Difference | false | undefined)[] = [
    was.id !== now.id && { change: "other", message: `It was ${was.id}.` },
    rise !== 0 && {
      change: rise > 0 ? "stronger" : "weaker",
      message: `Its level goes from ${was.level ?? "none"} to ${now.level ?? "none"}.`,
    },
    old.state !== twin.state && {
      change: old.state === "enforced" ? "weaker" : twin.state === "enforced" ? "stronger" : "other",
      message: `It was ${old.state}, and is ${twin.state}.`,
    },
    old.state === twin.state && compareScopes(old, twin, sides),
    ...DEMANDS.map(
      (key) => old.state === twin.state && compareValues(key, valueOf(key, old, after), valueOf(key, twin, after)),
    ),
    demandOf(old) !== demandOf(twin) && missedExample(old, twin, after),
  ];
  return differences.filter((each) => typeof each === "object");
}

/** An option that a bundled rule is not given counts as its default. */
function valueOf(key: Key, { article: { fields }, state }: Compiled, { catalog }: Rulebook): unknown {
  if (key === "cases" && Array.isArray(fields.cases?.value))
    return (fields.cases.value as object[]).map((each) => ({
      ...each,
      message: undefined,
      fix: undefined,
      imports: undefined,
    }));
  const rule = key === "options" && state === "enforced" && catalog.get(fields.use?.value ?? "");
  if (!rule) return fields[key]?.value;
  const defaults = Object.entries(rule.options).map(([name, { fallback }]) => [name, fallback] as const);
  return { ...Object.fromEntries(defaults), ...(fields.options?.value[0] as object | undefined) };
}

/** Two patterns cannot be ordered, but the old article's own examples can be put to the new one. */
function missedExample(old: Compiled, twin: Compiled, after: Rulebook): Difference | undefined {
  const { examples } = old.article.fields;
  if (!examples || twin.state !== "enforced") return undefined;
  const fields = {
    ...twin.article.fields,
    examples: { ...examples, value: { bad: examples.value.bad, good: [], fixes: [] } },
  };
  const isMissed = failedExamples({ ...twin, article: { ...twin.article, fields } }, after).length > 0;
  return isMissed ? { change: "weaker", message: "It no longer reports one of its bad examples." } : undefined;
}

/** Whatever else an amendment does, to weaken in one way is to weaken. */
function summed(differences: readonly Difference[]): Difference {
  const change = (["weaker", "other"] as const).find((kind) => differences.some((each) => each.change === kind));
  return { change: change ?? "stronger", message: differences.map(({ message }) => message).join(" ") };
}

/** A pack's article is shown at the `extends` that brings it in. */
function placeOf({ article, folder }: Compiled, rulebook: Rulebook): Pick<Amendment, "file" | "line"> {
  const { origins } = (rulebook.packages.get(folder ?? "") ?? rulebook).constitution;
  let place: Place = article;
  for (
    let origin = origins.get(place.file);
    origin && !isInProject(place.file, rulebook);
    origin = origins.get(place.file)
  )
    place = origin;
  return { file: displayName(rulebook, place.file), line: place.line };
}

function isInProject(file: string, { project }: Rulebook): boolean {
  const name = project.nameOf(file);
  return name !== undefined && !project.files.excludes(name);
}
