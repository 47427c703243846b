import { NOT_SECRET } from "../../constitution/sentences/secrets.js";
import { credentialsIn } from "../../models/values/secrets.js";
import { isVendored } from "../../source/project/foreign-code.js";
import { scopeFilter } from "../../source/project/globs.js";
import { isScript } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import type { ReportedFinding } from "../report/model.js";
import { isNotOwn } from "./codebase.js";
import type { Example } from "./measure-habit.js";
import { isSameDemand } from "./stated.js";
import type { Candidate } from "./judge.js";

const ANY: Candidate = {
  category: "Security",
  name: "Credentials stay out of the repository",
  level: "L1",
  keys: { use: "no-hardcoded-secrets" },
  exclude: NOT_SECRET,
  rationale: "History keeps a credential after the line is gone.",
  examples: [],
  dissenters: [],
};

/** The article on secrets that every project gets, in two strengths. */
export interface SecretArticles {
  any: Candidate;
  /** For a project that writes made-up passwords into its seeds and samples, which must not hold the article back. */
  generated: Candidate;
  /** The candidate of a guide that asks for the same, whose statements they take over. */
  stated: Candidate | undefined;
}

export function secretArticles(candidates: readonly Candidate[]): SecretArticles {
  const stated = candidates.find((each) => isSameDemand(each, { ...ANY, keys: { check: "No hardcoded secrets" } }));
  const { enforces, partly } = stated?.keys ?? {};
  const any = stated
    ? { ...ANY, statedAt: stated.statedAt, keys: { ...ANY.keys, enforces, ...(partly === true && { partly }) } }
    : ANY;
  const generated = {
    ...any,
    keys: { ...ANY.keys, options: { values: "generated" }, ...(stated && { enforces, partly: true }) },
    rationale: `${ANY.rationale} The code has passwords that read as made up, so those count only as a setting's fallback. Remove \`options\` to report them all.`,
  };
  return { any, generated, stated };
}

/** The credentials in today's code. */
export interface Exposed {
  secrets: Example[];
  /** Values that someone chose, which the article on secrets lets pass. */
  passwords: Example[];
  /** Secrets that a comment hides from it. */
  silenced: Example[];
}

export function exposedIn(
  project: Project,
  articles: SecretArticles,
  findingsOf: (article: Candidate) => ReportedFinding[],
): Exposed {
  const exposedBy = (article: Candidate): Example[] =>
    findingsOf(article).filter(({ file, unchecked }) => !unchecked && !isVendored(project, file));
  const [all, secrets] = [exposedBy(articles.any), exposedBy(articles.generated)];
  const passwords = without(all, secrets);
  return { secrets: passwords.length > 0 ? secrets : all, passwords, silenced: without(silencedIn(project), all) };
}

function without(places: readonly Example[], others: readonly Example[]): Example[] {
  return places.filter(({ file, line }) => !others.some((each) => each.file === file && each.line === line));
}

/** The secrets below a bare `eslint-disable`. It was written for other rules, and hides them from the article too. */
function silencedIn(project: Project): Example[] {
  const isCovered = scopeFilter([], NOT_SECRET, "**");
  return project.files
    .names()
    .filter((name) => isScript(name) && isCovered(name))
    .flatMap((file) => {
      const source = readSource(project, file);
      const start = source?.text.search(/\/\*\s*eslint-disable\s*\*\//) ?? -1;
      if (!source || start < 0 || isNotOwn(source)) return [];
      return credentialsIn(source)
        .filter(({ range, isChosen }) => range[0] > start && !isChosen)
        .map(({ range }) => ({ file, line: source.lines.positionOf(range[0]).line }));
    });
}
