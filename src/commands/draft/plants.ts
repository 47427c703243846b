import path from "node:path";
import { placeOf } from "./reply.js";
import { type Proven, placesOf, compileDrafts } from "./prove.js";
import type { Desk } from "./desk.js";
import { printable } from "../report/escaping.js";
import { listIn } from "../model/answer.js";
import { Refusal } from "../../source/text/refusal.js";
import { groupBy } from "../../source/text/groups.js";
import { readSource, sourceAt } from "../../source/project/source.js";
import { Project } from "../../source/project/project.js";
import { jsonAt } from "../../source/project/json.js";
import { EditedStore } from "../../source/project/edited-store.js";
import { ownManifests } from "../../models/dependencies.js";
import { inspect } from "../../engine/inspect.js";
import type { Enforced } from "../../engine/compile/compiled.js";
import { isRecord } from "../../constitution/fields.js";

/** A change that breaks a statement, by a model that has not seen the drafts. It is tried in memory, and never written. */
export interface Plant {
  for: string;
  how: string;
  /** A file that maps to nothing is removed. */
  files: Map<string, string | undefined>;
  given: unknown;
}

/** How the articles for one statement fared. */
export interface Trial {
  escaped: Plant[];
  /** The likeliest violation escapes and so do most, and nothing in today's code is reported. */
  isFailed: boolean;
}

const MAX_HOW = 200;

/** Those that are not of the shape asked for are passed over. */
export function plantsIn(reply: string, project: Project): Plant[] {
  const given = listIn(reply, "plants");
  if (!given)
    throw new Refusal(
      'The reply is cut short, or is not `{ "plants": [ … ] }`, so nothing was written. Ask for it again.',
    );
  return given.flatMap((each) => {
    if (!isRecord(each) || !isRecord(each.files) || typeof each.how !== "string") return [];
    const files = Object.entries(each.files)
      .map(([name, change]) => [path.posix.normalize(name), change] as const)
      .filter(([name]) => !/^(?:\.\.)?\//.test(name))
      .map(([name, change]) => [name, textAfter(change, project, name)] as const);
    const how = printable(each.how).replace(/\s+/g, " ").slice(0, MAX_HOW);
    return files.length > 0 ? { for: placeOf(each), how, files: new Map(files), given: each } : [];
  });
}

/** The model has not read the files, so it gives a whole text, lines to add, or a patch for JSON. */
function textAfter(change: unknown, project: Project, name: string): string | undefined {
  if (typeof change === "string") return change;
  const before = project.files.has(name) ? (readSource(project, name)?.text ?? "") : "";
  if (Array.isArray(change)) return `${before}\n${change.join("\n")}\n`;
  return isRecord(change) ? JSON.stringify(patched(jsonAt(project, name), change), undefined, 2) : undefined;
}

function patched(value: unknown, patch: unknown): unknown {
  if (!isRecord(patch)) return patch ?? undefined;
  const before = isRecord(value) ? value : {};
  const changed = Object.entries(patch).map(([key, inner]) => [key, patched(before[key], inner)] as const);
  return { ...before, ...Object.fromEntries(changed) };
}

/** Runs the articles of each place on the project as each of its plants would leave it. */
export function tryPlants(desk: Desk, proven: readonly Proven[], plants: readonly Plant[]): Map<string, Trial> {
  if (plants.length === 0) return new Map();
  const { enforced } = compileDrafts(desk, proven);
  return new Map(
    Array.from(
      groupBy(plants, (plant) => plant.for),
      ([place, planted]) => {
        const own = proven.filter((each) => placesOf(each).includes(place));
        const articles = enforced.filter(({ article }) => own.some(({ id }) => id === article.id));
        const escaped = planted.filter((plant) => !isCaught(plant, articles, desk.project));
        const isFailed =
          escaped[0] === planted[0] &&
          escaped.length * 2 > planted.length &&
          own.every(({ findings }) => findings.length === 0);
        return [place, { escaped, isFailed }];
      },
    ),
  );
}

function isCaught({ files }: Plant, articles: readonly Enforced[], project: Project): boolean {
  const edited = new Project(project.root, new EditedStore(project.store, files));
  // A missing dependency is reported on the first manifest.
  const names = [...new Set([...files.keys(), ...project.derive(ownManifests).slice(0, 1)])];
  const findingsIn = (state: Project, { article, matcher, inScope }: Enforced): string[] => [
    ...names
      .filter((name) => inScope(name) && state.files.has(name) && !state.files.excludes(name))
      .flatMap((name) => sourceAt(state, name) ?? [])
      .flatMap((source) =>
        inspect(article, matcher, source).flatMap(({ unchecked, message }) =>
          unchecked ? [] : `${source.name} ${message}`,
        ),
      ),
    ...(matcher.ofProject?.(state) ?? []),
  ];
  return articles.some((article) => {
    const [before, after] = [findingsIn(project, article), findingsIn(edited, article)];
    // A setting that was missing, and now is wrong, is still one finding.
    return after.length > before.length || after.some((finding) => !before.includes(finding));
  });
}
