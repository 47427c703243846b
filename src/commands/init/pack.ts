import type { Article } from "../../constitution/article.js";
import { packFile } from "../../constitution/bases.js";
import { readConstitution } from "../../constitution/read.js";
import type { ReportedFinding } from "../report/model.js";
import type { Adjustment, ApiHabits } from "./api.js";
import { cite, heldBack, type Standing, type Written } from "./render.js";

/** The `api` pack as one project takes it. */
export class PackSettings {
  readonly frontMatter: Record<string, unknown>;
  /** The overrides that follow from the project's habits. */
  readonly adjusted: Written[];
  readonly #enforced: Article[];

  constructor(api: ApiHabits | undefined) {
    const articles = api ? readConstitution(packFile("api")).articles : [];
    this.frontMatter = api
      ? { extends: ["api"], ...(api.validators.length > 0 && { settings: { validators: api.validators } }) }
      : {};
    this.adjusted = articles.flatMap(({ id, name, category, fields }) => {
      const adjustment = api?.adjustments.find(({ rule }) => rule === fields.use?.value);
      return adjustment
        ? [{ id, name, category, keys: adjustment.keys, prose: [adjustment.rationale, evidenceOf(adjustment)] }]
        : [];
    });
    this.#enforced = articles.filter(
      ({ id }) => !this.adjusted.some((each) => each.id === id && each.keys.level === "off"),
    );
  }

  /** Every override, with those that lower an article to L3, and how each enforced article then stands. */
  settle(
    findingsOf: (id: string) => ReportedFinding[],
    isHeld: (findings: ReportedFinding[]) => boolean,
  ): { overrides: Written[]; standings: Standing[] } {
    const overrides = [...this.adjusted];
    const standings = this.#enforced.map(({ id, name, category, level = "L2" }): Standing => {
      const findings = findingsOf(id);
      if (level === "L3" || !isHeld(findings)) return { id, name, level, findings: findings.length };
      overrides.push({
        id,
        name,
        category,
        keys: { level: "L3" },
        prose: [heldBack(level, findings), "If the API is designed so, set `level: off`."],
      });
      return { id, name, level: "L3", findings: findings.length, heldBack: level };
    });
    return { overrides: overrides.sort((a, b) => a.id.localeCompare(b.id)), standings };
  }
}

function evidenceOf({ sides }: Adjustment): string {
  const examples = sides[0]?.examples ?? [];
  const total = sides.reduce((sum, side) => sum + side.examples.length, 0);
  return `${examples.length} of ${total} agree, such as ${cite(examples.slice(0, 2))}.`;
}
