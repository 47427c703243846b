import path from "node:path";
import { constitutionsBelow, locate } from "../../constitution/locate.js";
import { NAMESPACE } from "../../engine/comments/directives.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { scopeFilter } from "../../source/project/globs.js";
import { nameIn } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { realPathOf } from "../../source/project/watch.js";
import type { Values } from "../define-command.js";
import { openRulebook, rootOf, type TARGET_FLAGS } from "../target.js";

type Flags = Values<typeof TARGET_FLAGS> & { nested?: boolean; only?: string };

/** One constitution's part of a check. */
interface Run<F> {
  flags: F;
  paths: readonly string[];
}

/** Splits a check among the constitutions that it concerns. */
export function runsFor<F extends Flags>(flags: F, paths: readonly string[], catalog: Catalog): Run<F>[] {
  if (!looksBelow(flags, paths)) return [{ flags, paths }];
  const [top, outer] = [new Project(rootOf(flags.root)), openRulebook(flags, catalog)];
  const runs = outer ? [{ rulebook: outer, flags, paths }] : [];
  const isTaken = scopeFilter([], outer?.constitution.exclude ?? [], "**");
  for (const [folder, name] of constitutionsBelow(top.files.names()).filter(([, each]) => isTaken(each))) {
    const root = path.join(top.root, folder);
    const own = paths.filter((each) => overlap(root, realPathOf(path.resolve(each))));
    // A workspace package's constitution is a part of the one above it.
    const isJoined = runs.some(({ rulebook }) =>
      rulebook.isOwn(rulebook.project.nameOf(path.join(top.root, name)) ?? ""),
    );
    const given = { ...flags, root, constitution: undefined, nested: true };
    const rulebook = !isJoined && (paths.length === 0 || own.length > 0) && openRulebook(given, catalog);
    if (rulebook) runs.push({ rulebook, flags: given, paths: own });
  }
  return runs.length > 0 ? withOwnArticles(runs, flags.only?.split(",")) : [{ flags, paths }];
}

/** A hook runs from the top of a repository, also where the only constitution lies further down. */
function looksBelow(flags: Flags, paths: readonly string[]): boolean {
  const isPartial = paths.length > 0 || flags.staged === true || flags.since !== undefined;
  return flags.nested ?? (isPartial && !flags.constitution && !locate({ from: process.cwd(), root: flags.root }));
}

function overlap(one: string, other: string): boolean {
  return nameIn(one, other) !== undefined || nameIn(other, one) !== undefined;
}

/** Gives each run the IDs of `--only` that it has. One that none has stays with them all, to be refused. */
function withOwnArticles<F extends Flags>(
  runs: (Run<F> & { rulebook: Rulebook })[],
  ids: string[] | undefined,
): Run<F>[] {
  if (!ids) return runs;
  const has = ({ articles }: Rulebook, id: string): boolean =>
    articles.some(({ article }) => article.id.toLowerCase() === id.trim().replace(`${NAMESPACE}/`, "").toLowerCase());
  return runs.flatMap(({ rulebook, flags, paths }) => {
    const own = ids.filter((id) => has(rulebook, id) || !runs.some((other) => has(other.rulebook, id)));
    return own.length > 0 ? { flags: { ...flags, only: own.join() }, paths } : [];
  });
}
