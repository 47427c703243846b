import { isScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { countUpTo, type Range } from "../../source/text/lines.js";
import { commentsIn, disableDirectives, inlineConfigs, type LocatedComment, NAMESPACE } from "./directives.js";

/** A comment that changes what articles report in its file. */
export interface Exception {
  /** The articles that it names. With none, it is for all. */
  ids: string[];
  range: Range;
  line: number;
  /** What stands after its `--`. */
  reason: string;
  effect: "off" | "warn" | "error";
  /** The one line that it is for. Otherwise it is for a region, or for the file. */
  target?: number;
}

/** A comment that names an article, or no rule at all. */
const MAY_CONCERN_ARTICLES = /constitution\/|eslint-disable(?:-next-line|-line)?(?![\w-])(?![ \t]+[@\w])/;
const EFFECTS: readonly Exception["effect"][] = ["off", "warn", "error"];

export const commentsOf = ({ name, text, lines }: Source): LocatedComment[] => commentsIn(name, text, lines);

/** Nothing for a file with no such comment. Use it through `source.derive`. */
export function silencerOf(source: Source): Silencer | undefined {
  return source.text.includes("eslint") && MAY_CONCERN_ARTICLES.test(source.text) ? new Silencer(source) : undefined;
}

interface Index {
  byLine: Map<number | undefined, Exception>;
  starts: number[];
  /** An `eslint-enable` has none. */
  regions: (Exception | undefined)[];
  setting: Exception | undefined;
}

/** Tells which of a file's comments holds at a place. */
class Silencer {
  readonly exceptions: readonly Exception[];
  readonly #source: Source;
  readonly #directives: (Exception & { isEnd: boolean })[];
  readonly #settings: Exception[];
  readonly #indexes = new Map<string, Index>();

  constructor(source: Source) {
    const [comments, inScript] = [source.derive(commentsOf), isScript(source.name)];
    const idOf = (ruleId: string): string => ruleId.slice(NAMESPACE.length + 1);
    this.#source = source;
    this.#directives = disableDirectives(comments, inScript).map(
      ({ type, node: { range, loc }, value, justification }) => ({
        ids: value === "" ? [] : value.split(",").map(idOf),
        range,
        line: loc.start.line,
        reason: justification,
        effect: "off",
        target: type === "disable-line" ? loc.start.line : type === "disable-next-line" ? loc.end.line + 1 : undefined,
        isEnd: type === "enable",
      }),
    );
    this.#settings = inlineConfigs(comments, inScript).flatMap(({ config, loc, range, justification }) =>
      Object.entries(config.rules).flatMap(([ruleId, given]) => {
        const [severity] = [given].flat();
        const effect = EFFECTS.find((each, number) => each === severity || number === severity);
        return effect ? { ids: [idOf(ruleId)], range, line: loc.start.line, reason: justification, effect } : [];
      }),
    );
    this.exceptions = [
      ...this.#directives.filter(({ isEnd }) => !isEnd),
      ...this.#settings.filter(({ effect }) => effect !== "error"),
    ].sort((a, b) => a.range[0] - b.range[0]);
  }

  at(id: string, offset: number): Exception | undefined {
    return this.#indexOf(id).byLine.get(this.#source.lines.positionOf(offset).line) ?? this.regionAt(id, offset);
  }

  /** The same, among the comments that are for more than one line. */
  regionAt(id: string, offset: number): Exception | undefined {
    const { starts, regions, setting } = this.#indexOf(id);
    return regions[countUpTo(starts, offset) - 1] ?? setting;
  }

  #indexOf(id: string): Index {
    const known = this.#indexes.get(id);
    if (known) return known;
    const own = this.#directives.filter(({ ids }) => ids.length === 0 || ids.includes(id));
    const regions = own.filter(({ target }) => target === undefined);
    const index = {
      byLine: new Map(own.map((each) => [each.target, each])),
      starts: regions.map(({ range }) => range[0]),
      regions: regions.map((each) => (each.isEnd ? undefined : each)),
      setting: this.#settings.find(({ ids }) => ids.includes(id)),
    };
    this.#indexes.set(id, index);
    return index;
  }
}
