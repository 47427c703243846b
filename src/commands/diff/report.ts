import type { Project } from "../../source/project/project.js";
import { Source, sourceAt } from "../../source/project/source.js";
import { excerptOf } from "../check/excerpt.js";
import type { ArticleResult, Report, ReportedFinding } from "../report/model.js";
import type { Change } from "../../models/change.js";
import { compareGraphql } from "./graphql.js";
import { compareOpenapi } from "./openapi.js";
import { compareProtos } from "./protos.js";
import { compareRoutes } from "./routes.js";

const KINDS = [
  { id: "DIFF-ROUTES", name: "Routes stay", compare: compareRoutes },
  { id: "DIFF-OPENAPI", name: "OpenAPI operations stay compatible", compare: compareOpenapi },
  { id: "DIFF-GRAPHQL", name: "GraphQL schemas stay compatible", compare: compareGraphql },
  { id: "DIFF-PROTO", name: "Protocol Buffers stay compatible", compare: compareProtos },
];

/** What breaks clients between two states of a project, as a report in which each kind of contract is an article. */
export function reportChanges(before: Project, after: Project, ref: string): Report {
  const excerpt = ({ at, side, message }: Change): ReturnType<typeof excerptOf> => {
    const source = sourceAt(side === "before" ? before : after, at.file) ?? new Source(after, at.file, "");
    return excerptOf(source, at.range, side === "before" ? `${message} (This line is from ${ref}.)` : message);
  };
  const results = KINDS.map(({ id, name, compare }) => {
    const { files, changes, faults, notes = [] } = compare(before, after);
    const distinct = new Map(changes.map((change) => [JSON.stringify(change), change]));
    const findings = Array.from(distinct.values(), (change): ReportedFinding => {
      return { id, level: change.isUnsure ? "L3" : "L2", blocking: !change.isUnsure, ...excerpt(change) };
    });
    const article: ArticleResult = {
      ...{ id, name, category: "Compatibility", level: "L2", file: "", line: 1, baselined: 0 },
      status:
        findings.length > 0 ? "violated" : faults.length > 0 ? "broken" : files.length > 0 ? "passed" : "no-files",
      rationale: `Clients written against ${ref} keep working.`,
      files: new Set(files).size,
      findings: findings.length,
    };
    return { article, files, findings, faults, notes };
  });
  return {
    standard: ref,
    target: "the working tree",
    time: new Date().toISOString(),
    root: after.root,
    filesChecked: new Set(results.flatMap(({ files }) => files)).size,
    articles: results.map(({ article }) => article),
    findings: results.flatMap(({ findings }) => findings),
    fixed: [],
    // What was broken at the ref cannot be mended now, so it does not block.
    problems: results
      .flatMap(({ faults }) => faults)
      .map((fault) => {
        const { file, line, message } = excerpt({ ...fault, message: `This file was not compared: ${fault.message}.` });
        return { file, line, message, blocking: fault.side === "after" };
      }),
    notes: results.flatMap(({ notes }) => notes),
  };
}
