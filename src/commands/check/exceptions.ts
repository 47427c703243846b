import { type Exception, silencerOf } from "../../engine/comments/silencer.js";
import type { Verdict } from "../../engine/comments/silencing.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { Source } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import type { ReportedException } from "../report/model.js";
import { quotable } from "./excerpt.js";
import { isAboutSecrets } from "../../engine/masking.js";

/** The comment that silences a finding, or lowers it to a warning. */
export function exceptionTo(verdict: Verdict, source: Source): Exception | undefined {
  const exception = verdict.ignoresComments
    ? undefined
    : source.derive(silencerOf)?.at(verdict.article.id, verdict.range[0]);
  return exception?.effect === "error" ? undefined : exception;
}

/** A file's comments, once for each article that they name. One that names no rule is listed for those that it silences. */
export function exceptionsIn(source: Source, verdicts: readonly Verdict[], rulebook: Rulebook): ReportedException[] {
  const exceptions = source.derive(silencerOf)?.exceptions ?? [];
  if (exceptions.length === 0) return [];
  const silenced = groupBy(verdicts, (verdict) => exceptionTo(verdict, source)?.range.join() ?? "");
  const isUnchecked = (id: string): boolean =>
    verdicts.some(({ article, unchecked }) => unchecked && article.id === id);
  const suspects = verdicts.flatMap(({ article, unchecked, range }) =>
    !unchecked && isAboutSecrets(article) ? [range] : [],
  );
  return exceptions.flatMap((exception) => {
    const { ids, line, range, reason } = exception;
    const used = new Set(silenced.get(range.join())?.map(({ article }) => article.id));
    return (ids.length > 0 ? ids.filter((id) => rulebook.ids.has(id)) : [...used]).map((id) => ({
      id,
      file: source.name,
      line,
      reason: quotable(source, range, reason, suspects),
      ...(!used.has(id) && !isUnchecked(id) && isRun(id, rulebook) && { unused: true as const }),
    }));
  });
}

/** A comment for an article that is broken today may be needed once that is mended. */
function isRun(id: string, { articles, only }: Rulebook): boolean {
  return (
    (only?.includes(id) ?? true) && !articles.some(({ article, state }) => article.id === id && state === "broken")
  );
}
