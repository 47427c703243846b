import path from "node:path";
import { constitutionsBelow, locate } from "../../constitution/locate.js";
import type { Catalog } from "../../engine/create-rule.js";
import { nameIn } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { realPathOf } from "../../source/project/watch.js";
import type { Values } from "../define-command.js";
import { openRulebook, rootOf, type TARGET_FLAGS } from "../target.js";

/** One constitution's part of a check. */
interface Share {
  root: string;
  paths: string[];
}

/** A tool that runs from the top of a repository hands over files that a constitution further down governs. */
export function looksBelow(
  flags: Values<typeof TARGET_FLAGS> & { nested?: boolean },
  paths: readonly string[],
): boolean {
  const isPartial = paths.length > 0 || flags.staged === true || flags.since !== undefined;
  return flags.nested ?? (isPartial && !flags.constitution && !locate({ from: process.cwd(), root: flags.root }));
}

/** The constitutions below the root that need a run of their own, each with the paths that concern it. */
export function sharesBelow(flags: Values<typeof TARGET_FLAGS>, paths: readonly string[], catalog: Catalog): Share[] {
  const top = new Project(rootOf(flags.root));
  const rulebooks = [openRulebook(flags, catalog) ?? []].flat();
  return constitutionsBelow(top.files.names()).flatMap(([folder, name]) => {
    const root = path.join(top.root, folder);
    const own = paths.filter((each) => overlap(root, realPathOf(path.resolve(each))));
    // A workspace package's constitution is a part of the one above it.
    const isJoined = rulebooks.some((each) => each.isOwn(each.project.nameOf(path.join(top.root, name)) ?? ""));
    if (isJoined || (paths.length > 0 && own.length === 0)) return [];
    rulebooks.push(...[openRulebook({ ...flags, root, constitution: undefined }, catalog) ?? []].flat());
    return { root, paths: own };
  });
}

function overlap(one: string, other: string): boolean {
  return nameIn(one, other) !== undefined || nameIn(other, one) !== undefined;
}
