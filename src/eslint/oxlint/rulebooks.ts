import path from "node:path";
import type { Rule } from "eslint";
import { isRecord } from "../../constitution/fields.js";
import { locate, type Search } from "../../constitution/locate.js";
import { NAMESPACE } from "../../engine/comments/directives.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { Refusal } from "../../source/text/refusal.js";
import { LiveRulebook } from "../live-rulebook.js";

/** oxlint loads a plugin once for all of its configs, and does not say where they are. */
export class Rulebooks {
  readonly #catalog: Catalog;
  readonly #bySearch = new Map<string, LiveRulebook>();

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  /** The one that `constitution check` would use here, or else the one above the file. With neither, it refuses. */
  governing({ cwd, physicalFilename: linted, settings }: Rule.RuleContext): Rulebook {
    const [root, file] = [pathIn(settings, "root"), pathIn(settings, "file")];
    const here = this.#found({ from: cwd, root, file });
    const isChosen = root !== undefined || file !== undefined;
    if (here && (isChosen || here.project.nameOf(linted) !== undefined)) return here;
    const above = isChosen ? undefined : locate({ from: path.dirname(linted) });
    const rulebook = above && this.#found({ from: above.root });
    if (rulebook) return rulebook;
    throw new Refusal("No constitution found for this file. Run `npx constitution init`, or write a CONSTITUTION.md.");
  }

  #found(search: Search): Rulebook | undefined {
    const key = JSON.stringify(search);
    const live = this.#bySearch.get(key) ?? new LiveRulebook(search, this.#catalog);
    this.#bySearch.set(key, live);
    return live.current;
  }
}

function pathIn(settings: Rule.RuleContext["settings"], key: "root" | "file"): string | undefined {
  const own = settings[NAMESPACE] ?? {};
  if (!isRecord(own)) throw new Refusal(`\`settings.${NAMESPACE}\` is not an object. Write { "file": "PATH" }.`);
  const value = own[key];
  if (value === undefined || typeof value === "string") return value;
  throw new Refusal(`\`settings.${NAMESPACE}.${key}\` is not a path. Write a string, or leave it out.`);
}
