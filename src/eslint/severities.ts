import type { Linter } from "eslint";
import { blocks } from "../constitution/article.js";
import { NAMESPACE } from "../engine/comments/directives.js";
import type { Enforced } from "../engine/compile/compiled.js";
import type { Rulebook } from "../engine/compile/rulebook.js";
import { oncePer } from "../package.js";
import { groupBy } from "../source/text/groups.js";

/** The rules that some workspace packages run at another severity than the usual one. */
export interface Departure {
  folders: Set<string | undefined>;
  rules: Linter.RulesRecord;
}

export const severitiesOf = oncePer(
  ({ enforced }: Rulebook): { usual: Linter.RulesRecord; departures: Departure[] } => {
    // The root's article comes before its namesakes, and so counts.
    const usual: Linter.RulesRecord = {};
    for (const [ruleId, severity] of enforced.map(settingOf)) usual[ruleId] ??= severity;
    const departing = enforced.filter((each) => usual[settingOf(each)[0]] !== settingOf(each)[1]);
    const departures = new Map<string, Departure>();
    for (const [folder, articles] of groupBy(departing, (each) => each.folder ?? "")) {
      const rules = Object.fromEntries(articles.map(settingOf));
      const known = departures.get(JSON.stringify(rules)) ?? { folders: new Set(), rules };
      departures.set(JSON.stringify(rules), known);
      known.folders.add(folder);
    }
    return { usual, departures: [...departures.values()] };
  },
);

function settingOf({ article: { id, level } }: Enforced): [ruleId: string, severity: Linter.StringSeverity] {
  return [`${NAMESPACE}/${id}`, blocks(level) ? "error" : "warn"];
}
