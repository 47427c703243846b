import { understoodIn } from "../../constitution/sentences/prose.js";
import { understand } from "../../constitution/sentences/understand.js";
import { baseOf } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import type { Example, Proposal } from "./measure-habit.js";

const GUIDES =
  /^(?:\.github\/|docs\/|\.claude\/)?(?:CONTRIBUTING|AGENTS|CLAUDE|STYLE(?:[-_]?GUIDE)?)\.md$|^\.specify\/memory\/constitution\.md$/i;
const LINTER_CONFIGS = /^(?:\.eslintrc(?:\.\w+)?|eslint\.config\.\w+|biome\.jsonc?|\.oxlintrc\.json)$/;

export interface Stated {
  proposal: Proposal;
  source: Example;
}

/** The sentences of a project's own guides that the grammar understands. */
export function statedInGuides(project: Project): Stated[] {
  return project.files
    .names()
    .filter((name) => GUIDES.test(name))
    .flatMap((file) =>
      understoodIn(readSource(project, file)?.text ?? "").map(({ sentence, lineOffset }) => {
        const rules = JSON.stringify(understand(sentence)?.map(({ keys }) => keys));
        const category = /secrets/.test(rules)
          ? "Security"
          : /test-file/.test(rules)
            ? "Testing"
            : /imports|"database"|"http"/.test(rules)
              ? "Architecture"
              : "Code Quality";
        const level = /\b(?:should|avoid)\b/i.test(sentence) ? "L3" : "L2";
        const proposal: Proposal = {
          category,
          name: sentence,
          level,
          keys: { check: sentence },
          rationale: "The project's own guide asks for this.",
        };
        return { proposal, source: { file, line: lineOffset + 1 } };
      }),
    );
}

/** Whether two proposals make the same demand, in whatever words. */
export function isSameDemand(a: Proposal, b: Proposal): boolean {
  const demandOf = ({ keys: { check } }: Proposal): string | undefined =>
    typeof check === "string"
      ? JSON.stringify(understand(check)?.map(({ keys, scope, exclude }) => [keys, scope, exclude]))
      : undefined;
  return demandOf(a) !== undefined && demandOf(a) === demandOf(b);
}

/** Where a linter's config turns a rule on. Configs are read as text, and never run. */
export function statedInLinter(project: Project, rule: RegExp): Example | undefined {
  const enabled = new RegExp(`(?:${rule.source})["']?\\s*:\\s*[[{]?\\s*(?:"level":\\s*)?["']?(?:error|warn|[12])\\b`);
  for (const file of project.files.names().filter((name) => LINTER_CONFIGS.test(baseOf(name)) && !name.includes("/"))) {
    const source = readSource(project, file);
    const line = source?.lines.positionOf(Math.max(source.text.search(enabled), 0)).line ?? 1;
    if (source && enabled.test(source.text) && !/^\s*(?:\/\/|#)/.test(source.lines.textOf(line))) return { file, line };
  }
  return undefined;
}
