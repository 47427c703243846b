import { silencerOf } from "../../engine/comments/silencer.js";
import { lazy } from "../../package.js";
import { Project } from "../../source/project/project.js";
import { type Source, sourceAt } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { codeOfLine } from "../check/baseline.js";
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
      changed.flatMap((name) => (past.files.has(name) && sourceAt(past, name)) || []).flatMap(sparesIn),
    );
  }

  /** Among the findings that comments silence today, those that the old comments would not have. */
  newlySilenced(silenced: readonly ReportedFinding[], source: Source, old: Source | undefined): ReportedFinding[] {
    if (old?.text === source.text) return [];
    const today = new Set(linesOf(source));
    const earlier = old?.derive(linesByCode);
    const take = ({ id, line }: ReportedFinding, fits: (spare: Spare) => boolean): boolean => {
      const place = `${source.name}:${line}`;
      const spare = this.#spares().find(
        (each) => (each.takenBy ?? place) === place && (each.ids.length === 0 || each.ids.includes(id)) && fits(each),
      );
      if (spare) spare.takenBy = place;
      return spare !== undefined;
    };
    const codeOf = ({ line }: ReportedFinding): string => linesOf(source)[line - 1] ?? "";
    const isOwn = ({ file }: Spare): boolean => file === old?.name;
    return silenced
      .filter((finding) => !old || !wasInRegion(finding, source, old))
      .filter((finding) => !take(finding, (spare) => isOwn(spare) && spare.code === codeOf(finding)))
      .filter((finding) => {
        if (earlier?.has(codeOf(finding))) return true;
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

/** A line goes by the nearest one, at or above it, whose place in the old text is known. */
function wasInRegion({ id, line }: ReportedFinding, source: Source, old: Source): boolean {
  const isSilenced = (at: number): boolean =>
    (old.derive(silencerOf)?.regionAt(id, old.lines.rangeOf(at)[1])?.effect ?? "error") !== "error";
  for (let at = line; at > 0; at--) {
    const code = linesOf(source)[at - 1] ?? "";
    const [now = [], then = []] = [source, old].map((each) => each.derive(linesByCode).get(code));
    if (code === "" || now.length > then.length) continue;
    const twins = now.length === then.length ? then.filter((_, index) => now[index] === at) : then;
    if (new Set(twins.map(isSilenced)).size === 1) return twins.every(isSilenced);
  }
  return isSilenced(1);
}

function sparesIn(source: Source): Spare[] {
  return (source.derive(silencerOf)?.exceptions ?? []).flatMap(({ ids, target }) =>
    target === undefined ? [] : { file: source.name, ids, code: linesOf(source)[target - 1] ?? "" },
  );
}

function linesOf(source: Source): string[] {
  return source.derive(codeOfLines);
}

const codeOfLines = (source: Source): string[] =>
  Array.from({ length: source.lines.count }, (_, index) => withoutComment(codeOfLine(source, index + 1)));

const linesByCode = (source: Source): Map<string, number[]> =>
  groupBy(
    linesOf(source).map((_, index) => index + 1),
    (line) => linesOf(source)[line - 1] ?? "",
  );

/** A line is the same with and without an `eslint-disable-line` at its end, and a directive whatever it names. */
function withoutComment(code: string): string {
  return code
    .replace(/(?:\/[/*]|#|<!--|--)eslint-disable-line.*/, "")
    .replace(/(eslint-(?:disable(?:-next-line)?|enable)).*/, "$1");
}
