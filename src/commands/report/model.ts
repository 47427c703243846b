import type { Level } from "../../constitution/article.js";

type Status = "passed" | "violated" | "manual" | "broken" | "no-files";

export interface ArticleResult {
  id: string;
  name: string;
  category: string;
  level: Level | null;
  file: string;
  line: number;
  status: Status;
  rationale: string;
  /** How many of the checked files it covers. */
  files: number;
  findings: number;
  baselined: number;
  /** How many places in those files it could not read. */
  unread?: number;
  /** Why it is not enforced, or not in full. */
  note?: string;
}

/** Lines and columns count from 1. */
export interface ReportedFinding {
  id: string;
  level: Level;
  /** False at L3, and where a comment lowers the severity. */
  blocking: boolean;
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  message: string;
  /** Its line, or the part of a long line around it, with secrets masked. */
  code: string;
  /** Where in `code` it lies, from 0. */
  highlight: [start: number, end: number];
  /** What `--fix` would do. */
  fix?: string;
  suggestion?: string;
  /** The way to it: the chain of calls, or the steps from a source. */
  steps?: { file: string; line: number; column: number; message: string }[];
  /** The file could not be judged. */
  unchecked?: true;
  /** A model found it, not a rule. */
  modelJudged?: true;
}

/** A place in the code that an article knows it could not judge. */
export interface Unread {
  file: string;
  line: number;
  message: string;
}

/** A comment that silences an article. */
export interface ReportedException {
  id: string;
  file: string;
  line: number;
  /** Empty if it gives none. */
  reason: string;
  /** It silences nothing. */
  unused?: true;
}

/** A change to the gate itself. Its place is in today's files, or else where it was. */
export interface Amendment {
  id: string;
  change: "weaker" | "stronger" | "other";
  file: string;
  line: number;
  message: string;
}

/** How a change has moved the gate. */
export interface GateChange {
  amendments: Amendment[];
  /** What the old gate blocks in the new code, and the new gate does not. */
  letThrough: ReportedFinding[];
}

export function isWeakened({ amendments = [], letThrough = [] }: Partial<GateChange>): boolean {
  return letThrough.length > 0 || amendments.some(({ change }) => change === "weaker");
}

export interface ReportedProblem {
  file: string;
  line: number;
  message: string;
  blocking: boolean;
}

export interface ReportedStatement {
  file: string;
  line: number;
  endLine: number;
  text: string;
  status: "enforced" | "partly" | "manual";
  /** The IDs of the articles that quote it. */
  articles: string[];
}

/** All that a format needs. Paths are relative to the root, with `/`. */
export interface Report extends Partial<GateChange> {
  /** What the findings are held against: the constitution's name, or a git ref. */
  standard: string;
  target: string;
  time: string;
  root: string;
  filesChecked: number;
  articles: ArticleResult[];
  findings: ReportedFinding[];
  /** What `--fix` mended. */
  fixed: ReportedFinding[];
  problems: ReportedProblem[];
  /** All of the sources' statements, whatever was checked. */
  statements?: ReportedStatement[];
  notes: string[];
  /** The places that `notes` tells of in words, each with the articles that could not judge it. */
  unread?: (Unread & { ids: string[] })[];
  exceptions?: ReportedException[];
  /** By article, how many violations the baseline holds, and held before the change. */
  debt?: { id: string; count: number; before?: number }[];
  /** It is about the gate alone, so a weakening is what blocks. */
  isOfGate?: true;
  /** Long runs of advice are not to be folded. */
  isVerbose?: boolean;
}

/** At most so many findings, in their order, with what blocks kept before any advice. */
export function weightiest(findings: readonly ReportedFinding[], most: number): ReportedFinding[] {
  const kept = new Set(findings.toSorted((a, b) => Number(b.blocking) - Number(a.blocking)).slice(0, most));
  return findings.filter((finding) => kept.has(finding));
}

interface Summary {
  /** Articles. One whose only violations are in the baseline is counted as `baselined` and under no level. */
  passed: number;
  L1: number;
  L2: number;
  L3: number;
  baselined: number;
  unchecked: number;
  /** Findings. */
  blocking: number;
  advisory: number;
  fixable: number;
  inBaseline: number;
}

export function summarize({ articles, findings }: Report): Summary {
  const countOf = <T>(items: readonly T[], test: (item: T) => unknown): number => items.filter(test).length;
  const violatedAt = (level: Level): number => countOf(articles, (each) => each.level === level && each.findings > 0);
  return {
    passed: countOf(articles, ({ status }) => status === "passed"),
    L1: violatedAt("L1"),
    L2: violatedAt("L2"),
    L3: violatedAt("L3"),
    baselined: countOf(articles, (each) => each.findings === 0 && each.baselined > 0),
    unchecked: countOf(articles, ({ status }) => status !== "passed" && status !== "violated"),
    blocking: countOf(findings, ({ blocking }) => blocking),
    advisory: countOf(findings, ({ blocking }) => !blocking),
    fixable: countOf(findings, ({ fix }) => fix),
    inBaseline: articles.reduce((sum, { baselined }) => sum + baselined, 0),
  };
}
