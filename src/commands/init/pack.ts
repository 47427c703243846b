import type { Article } from "../../constitution/article.js";
import { packFile } from "../../constitution/bases.js";
import { readConstitution } from "../../constitution/read.js";
import { understand } from "../../constitution/sentences/understand.js";
import { isScript } from "../../source/project/names.js";
import { words } from "../../source/text/phrases.js";
import type { ReportedFinding } from "../report/model.js";
import type { ApiHabits } from "./api.js";
import type { Candidate } from "./judge.js";
import { HABIT_SHARE, LEAST_FOR_HABIT } from "./measure-habit.js";
import { cite, heldBack, quote, type Written } from "./render.js";
import { type Standing, standingOf } from "./standing.js";

/** Names and shapes that clients come to depend on. The other articles are never turned off. */
const CONVENTIONS = words(
  "no-verbs-in-routes plural-resources kebab-case-paths consistent-error-shape max-route-depth",
);

const PACKS = ["api", "injection"];

/** The packs for a server, as one project takes them. */
export class PackSettings {
  readonly frontMatter: Record<string, unknown>;
  /** The overrides that follow from the project's habits. */
  readonly adjusted: Written[];
  readonly #enforced: Article[];
  readonly #routes: number;

  constructor(api: ApiHabits | undefined) {
    const articles = api ? PACKS.flatMap((name) => readConstitution(packFile(name)).articles) : [];
    this.#routes = api?.routes ?? 0;
    this.frontMatter = api
      ? { extends: PACKS, ...(api.validators.length > 0 && { settings: { validators: api.validators } }) }
      : {};
    this.adjusted = articles.flatMap(({ id, name, category, fields }) => {
      const adjustment = api?.adjustments.find(({ rule }) => rule === fields.use?.value);
      return adjustment ? { id, name, category, keys: adjustment.keys, prose: adjustment.prose } : [];
    });
    this.#enforced = articles.filter(
      ({ id }) => !this.adjusted.some((each) => each.id === id && each.keys.level === "off"),
    );
  }

  /** Gives a stated article's quotes to the pack's article that makes the same demand. False if there is none. */
  adopt({ level, keys: { check, enforces, partly }, statedAt, scope }: Candidate): boolean {
    const [only, other] = (typeof check === "string" && statedAt && understand(check)) || [];
    const rule =
      only && !other && !only.scope && !only.exclude && "use" in only.keys && !only.keys.options
        ? only.keys.use
        : undefined;
    const article = this.#enforced.find(({ fields }) => rule !== undefined && fields.use?.value === rule);
    if (!article || !statedAt || scope || this.adjusted.some(({ id }) => id === article.id)) return false;
    // A "must" is not handed to an article that only advises.
    if (article.level === "L3" && level !== "L3") return false;
    const { id, name, category } = article;
    const keys = { enforces, ...(partly === true && { partly }) };
    return this.adjusted.push({ id, name, category, keys, prose: [`Stated in ${cite(statedAt)}.`] }) > 0;
  }

  /** Every override, with those that lower an article to L3, and how each enforced article then stands. */
  settle(
    findingsOf: (id: string) => ReportedFinding[],
    hasBaseline: boolean,
  ): { overrides: Written[]; standings: Standing[] } {
    const overrides = new Map(this.adjusted.map((each) => [each.id, each]));
    const standings = this.#enforced.flatMap(({ id, name, category, fields, level = "L2" }): Standing | [] => {
      const findings = findingsOf(id);
      const { keys = {}, prose = [] } = overrides.get(id) ?? {};
      const inCode = findings.filter(({ file }) => isScript(file));
      const doesOtherwise = inCode.length >= LEAST_FOR_HABIT && 1 - inCode.length / this.#routes < HABIT_SHARE;
      if (doesOtherwise && CONVENTIONS.has(fields.use?.value ?? "") && keys.enforces === undefined) {
        overrides.set(id, { id, name, category, keys: { level: "off" }, prose: [whyOff(inCode)] });
        return [];
      }
      const standing = standingOf({ id, name, level, findings }, hasBaseline);
      if (standing.heldBack) {
        const lowered = { keys: { level: standing.level, ...keys }, prose: [heldBack(level, findings), ...prose] };
        overrides.set(id, { id, name, category, ...lowered });
      }
      return standing;
    });
    return { overrides: [...overrides.values()].sort((a, b) => a.id.localeCompare(b.id)), standings };
  }
}

function whyOff(findings: readonly ReportedFinding[]): string {
  return `This API does otherwise in ${findings.length} places, such as ${cite(findings.slice(0, 2))}, and a change would break its clients. Remove this article to hold it to the pack's, which says of the first: ${findings.slice(0, 1).map(quote).join()}`;
}
