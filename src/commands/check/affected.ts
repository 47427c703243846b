import { Rulebook } from "../../engine/compile/rulebook.js";
import { GitStore } from "../../source/project/git-store.js";
import { Project } from "../../source/project/project.js";
import type { ReportedFinding } from "../report/model.js";
import type { Target } from "../target.js";
import { checkFiles } from "./batches.js";
import type { FileResult } from "./check-file.js";

/**
 * The results for files that did not change, and have a finding that they did not have before the change: a handler whose
 * validator was removed. What was already wrong in them is no reason to stop this change.
 */
export function affectedBy({ rulebook, names, change }: Target): FileResult[] {
  const { project, enforced } = rulebook;
  if (!change) return [];
  const own = new Set(names);
  const askers = new Set(enforced.flatMap(({ matcher }) => matcher.affectedBy ?? []));
  const candidates = [...new Set([...askers].flatMap((ask) => ask(project, change.names)))].filter(
    (name) => !own.has(name) && change.takes(name),
  );
  const suspects = checkFiles(rulebook, candidates.sort(), false).filter(({ findings }) => findings.length > 0);
  const commit = suspects.length > 0 ? change.base() : undefined;
  if (!commit) return [];

  const past = new Project(project.root, new GitStore(project.root, commit));
  const earlier = checkFiles(
    new Rulebook(rulebook.constitution, past, rulebook.catalog, { suggests: false }),
    suspects.map(({ name }) => name),
    false,
  );
  const placeOf = ({ id, file, line, column }: ReportedFinding): string => `${id} ${file}:${line}:${column}`;
  const old = new Set(earlier.flatMap(({ findings }) => findings.map(placeOf)));
  return suspects.flatMap((result) => {
    // A baseline counts all of an article's findings in a file, so they stay together.
    const broken = new Set(result.findings.filter((each) => !old.has(placeOf(each))).map(({ id }) => id));
    return broken.size > 0
      ? { ...result, applied: [...broken], findings: result.findings.filter(({ id }) => broken.has(id)) }
      : [];
  });
}
