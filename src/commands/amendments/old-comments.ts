import { silencerOf } from "../../engine/comments/silencer.js";
import { lazy } from "../../package.js";
import { Project } from "../../source/project/project.js";
import { type Source, sourceAt } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { lineOf } from "../check/baseline.js";
import type { ReportedFinding } from "../report/model.js";

/** A comment of the old commit that was for one line. It vouches for one line today. */
interface Spare {
  file: string;
  ids: readonly string[];
  /** The code of that line. */
  code: string;
  /** Today's place that it has been found at. */
  takenBy?: string;
}

/** Tells the exceptions that an earlier commit had made from those that are new. Lines are known by their text. */
export class OldComments {
  readonly #spares: () => Spare[];

  constructor(
    past: Project,
    private readonly today: Project,
    changed: readonly string[],
  ) {
    this.#spares = lazy(() =>
      changed.flatMap((name) => sparesIn(past.files.has(name) ? sourceAt(past, name) : undefined)),
    );
  }

  /** Among the findings that comments silence today, those that the old comments would not have. */
  newlySilenced(silenced: readonly ReportedFinding[], source: Source, old: Source | undefined): ReportedFinding[] {
    if (old?.text === source.text) return [];
    const today = new Set(linesOf(source));
    const earlier = groupBy(
      old ? linesOf(old).map((code, index) => ({ code, line: index + 1 })) : [],
      ({ code }) => code,
    );
    const take = ({ id, line }: ReportedFinding, fits: (spare: Spare) => boolean): boolean => {
      const place = `${source.name}:${line}`;
      const spare = this.#spares().find(
        (each) => (each.takenBy ?? place) === place && (each.ids.length === 0 || each.ids.includes(id)) && fits(each),
      );
      if (spare) spare.takenBy = place;
      return spare !== undefined;
    };
    const wasInRegion = ({ id, line }: ReportedFinding): boolean => {
      // A new line goes by the nearest old one above it.
      const above = linesOf(source)
        .slice(0, line)
        .findLast((code) => code !== "" && earlier.has(code));
      const twins = earlier.get(above ?? "") ?? [];
      const endOf = (at: number): number => old?.lines.rangeOf(at)[1] ?? 0;
      const isSilenced = (at: number): boolean =>
        (old?.derive(silencerOf)?.regionAt(id, endOf(at))?.effect ?? "error") !== "error";
      return above === undefined ? isSilenced(1) : twins.every((twin) => isSilenced(twin.line));
    };
    const codeOf = ({ line }: ReportedFinding): string => withoutComment(lineOf(source, line));
    const isOwn = ({ file }: Spare): boolean => file === old?.name;
    return silenced
      .filter(
        (finding) => !wasInRegion(finding) && !take(finding, (spare) => isOwn(spare) && spare.code === codeOf(finding)),
      )
      .filter((finding) => {
        if (earlier.has(codeOf(finding))) return true;
        // Its line has been edited, or has come from another file.
        return !take(finding, (spare) =>
          isOwn(spare) ? !today.has(spare.code) : spare.code === codeOf(finding) && !this.#isStillThere(spare),
        );
      });
  }

  #isStillThere({ file, code }: Spare): boolean {
    const source = this.today.files.has(file) ? sourceAt(this.today, file) : undefined;
    return source !== undefined && linesOf(source).includes(code);
  }
}

function sparesIn(source: Source | undefined): Spare[] {
  return (source?.derive(silencerOf)?.exceptions ?? []).flatMap(({ ids, target }) =>
    source && target !== undefined ? { file: source.name, ids, code: withoutComment(lineOf(source, target)) } : [],
  );
}

function linesOf(source: Source): string[] {
  return source.derive(codeOfLines);
}

const codeOfLines = (source: Source): string[] =>
  Array.from({ length: source.lines.count }, (_, index) => withoutComment(lineOf(source, index + 1)));

/** A line is the same with and without an `eslint-disable-line` at its end. */
function withoutComment(line: string): string {
  return line.replace(/\s*(?:\/[/*]|#|<!--|--)\s*eslint-disable-line.*/, "");
}
