import type { Level } from "../../constitution/article.js";
import type { ReportedFinding } from "../report/model.js";

/** What today's code makes of an article. */
export interface Standing {
  id: string;
  name: string;
  level: Level;
  findings: ReportedFinding[];
  /** The level that it would have if the code kept to it. */
  heldBack?: Level;
  /** The routes that it spares. */
  excepted?: string[] | undefined;
}

/** An article that holds gets its level. One that is broken starts at L3, unless a baseline takes all its findings. */
export function standingOf(article: Omit<Standing, "heldBack">, hasBaseline: boolean): Standing {
  const { level, findings } = article;
  // No baseline takes a file that could not be judged.
  const wouldBlock = level !== "L3" && findings.some(({ unchecked }) => unchecked ?? !hasBaseline);
  return wouldBlock ? { ...article, level: "L3", heldBack: level } : article;
}
