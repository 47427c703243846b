import { constitutionsOver } from "../../constitution/locate.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { realPathOf } from "../../source/project/watch.js";
import type { Values } from "../define-command.js";
import { openRulebook, type TARGET_FLAGS } from "../target.js";

/**
 * Every rulebook by which `check` could judge a file in some folders, wherever it is run from, unless the flags name one.
 * Where the agent happens to stand decides nothing.
 */
export function rulebooksOver(
  folders: readonly string[],
  flags: Values<typeof TARGET_FLAGS>,
  catalog: Catalog,
): Rulebook[] {
  if (flags.root ?? flags.constitution) return [openRulebook(flags, catalog) ?? []].flat();
  const roots = new Set([...new Set(folders)].flatMap(constitutionsOver).map(({ root }) => realPathOf(root)));
  const rulebooks: Rulebook[] = [];
  for (const root of roots) {
    // A workspace's root speaks for its packages.
    const isSpokenFor = rulebooks.some(({ packages, project }) => packages.has(project.nameOf(root) ?? ""));
    const rulebook = isSpokenFor ? undefined : openRulebook(flags, catalog, root);
    if (rulebook) rulebooks.push(rulebook);
  }
  return rulebooks;
}
