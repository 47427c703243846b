import { blocks, type Constitution, type Problem } from "../../constitution/article.js";
import { constitutionsBelow } from "../../constitution/locate.js";
import { faultIn } from "../../source/project/json.js";
import type { Project } from "../../source/project/project.js";
import { count, enumerate } from "../../source/text/phrases.js";
import type { Compiled } from "./compiled.js";

const NAMED_IN_SUMMARY = 8;

/** What is wrong with the constitution itself. */
export function problemsOf(constitution: Constitution, articles: readonly Compiled[], project: Project): Problem[] {
  const broken = articles.flatMap(({ article, ...outcome }) =>
    (outcome.state === "broken" ? outcome.faults : []).map((fault) => ({
      ...fault,
      message: `${article.id} is not enforced. ${fault.message}`,
      blocking: fault.blocking ?? blocks(article.level),
    })),
  );
  const partial = articles.flatMap(({ article: { id, level, file, line, fields }, ...outcome }) => {
    const gap = outcome.state === "enforced" ? outcome.gap : undefined;
    const message = `${id} is enforced only in part. ${gap?.message ?? ""}`;
    return gap ? [{ file, line, ...fields.scope, message, blocking: gap.avoidable && blocks(level) }] : [];
  });
  // A constitution outside the root is not linted, so it cannot carry findings.
  const homeless = (project.nameOf(constitution.file) === undefined ? articles : []).flatMap(
    ({ article: { id, level, file, line }, ...outcome }) =>
      (outcome.state === "enforced" ? (outcome.matcher.ofProject?.(project) ?? []) : []).map((message) => ({
        file,
        line,
        message: `${id}: ${message}`,
        blocking: blocks(level),
      })),
  );
  const all = [...constitution.problems, ...broken, ...partial, ...homeless, ...lostWorkspaces(constitution, project)];
  return all.map((problem) => inOwnFile(problem, constitution, project));
}

/** A manifest that does not parse lists no workspaces, so their constitutions would be passed over. */
function lostWorkspaces({ file }: Constitution, project: Project): Problem[] {
  const fault = faultIn(project, "package.json");
  if (fault === undefined || constitutionsBelow(project.files.names()).length === 0) return [];
  const message = `The constitutions of workspace packages are not enforced, as ${fault}. Correct that file.`;
  return [{ file, line: 1, message, blocking: true }];
}

/** Nobody lints a pack or an installed package, so its problems are shown at the `extends` that names it. */
function inOwnFile({ file, line, message, blocking }: Problem, constitution: Constitution, project: Project): Problem {
  const [origin, name] = [constitution.origins.get(file), project.nameOf(file)];
  if (!origin || (name !== undefined && !project.files.excludes(name))) return { file, line, message, blocking };
  return inOwnFile({ ...origin, message: `${name ?? file}:${line}: ${message}`, blocking }, constitution, project);
}

/** Says what goes unchecked. */
export function summaryOf({ file }: Constitution, articles: readonly Compiled[], hasStatements: boolean): Problem[] {
  const manual = articles
    .filter((each) => each.state === "manual")
    .filter(({ article }) => !article.fields.manual?.value);
  const enforcesNothing = !articles.some(({ state }) => state === "enforced");
  const ids = (list: readonly Compiled[]): string =>
    enumerate(
      list.map(({ article }) => article.id),
      "and",
      NAMED_IN_SUMMARY,
    );
  const ambiguous = manual.filter((each) => each.ambiguous);
  const sentences = [
    enforcesNothing && "This constitution enforces nothing.",
    articles.length === 0 &&
      (hasStatements
        ? "`constitution init` writes articles for its statements."
        : "An article is a `###` heading over a fenced `yaml` block with a `level` and a matcher."),
    manual.length > 0 && `${count(manual.length, "article")} can only be checked by people: ${ids(manual)}.`,
    ambiguous.length > 0 &&
      `In ${ids(ambiguous)}, \`pattern\` stands beside \`check\`: rename it to \`forbid\` or \`require\`.`,
    manual.length > 0 && "Add a matcher, or `manual: true` to accept that. `constitution doctor` says more.",
  ].filter(Boolean);
  const line = manual.find(({ article }) => article.file === file)?.article.line ?? 1;
  return sentences.length > 0 ? [{ file, line, message: sentences.join(" "), blocking: false }] : [];
}
