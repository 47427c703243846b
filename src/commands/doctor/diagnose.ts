import type { Article, Level } from "../../constitution/article.js";
import { partsOf } from "../../constitution/sentences/parts.js";
import { folderNamesOf } from "../../constitution/statements/context.js";
import type { Compiled } from "../../engine/compile/compiled.js";
import { ArticleFault } from "../../engine/compile/fault.js";
import { compilePattern } from "../../engine/compile/pattern.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { inspect } from "../../engine/inspect.js";
import type { Matcher } from "../../engine/matcher.js";
import { readSource, type Source } from "../../source/project/source.js";
import { count } from "../../source/text/phrases.js";
import { displayName } from "../check/build-report.js";
import { failedExamples } from "../../engine/examples.js";
import { faultsOfScope } from "../../engine/compile/likely-scope.js";
import { slipsOf } from "../../engine/trials.js";

interface Remark {
  /** An error always fails the command, and a gap does under --strict. */
  weight: "error" | "gap" | "hint";
  line: number;
  message: string;
}

export interface Diagnosis {
  id: string;
  name: string;
  level: Level | null;
  file: string;
  line: number;
  state: Compiled["state"];
  /** What it compiled to. */
  reports?: string;
  files: number;
  /** How many findings it has, with those that a baseline accepts. */
  matches?: number;
  remarks: Remark[];
}

export function diagnose(compiled: Compiled, rulebook: Rulebook): Diagnosis {
  // A package's scopes and examples are relative to that package.
  const member = rulebook.packages.get(compiled.folder ?? "");
  const original = member?.articles.find(({ article }) => article === compiled.article);
  if (member && original) return { ...diagnose(original, member), file: displayName(rulebook, compiled.article.file) };
  const { article, state } = compiled;
  const { id, name, level = null, line, fields } = article;
  const names = rulebook.project.files.names().filter((each) => compiled.inScope(each) && !rulebook.isOwn(each));
  const remarks: Remark[] = [];
  const add = (weight: Remark["weight"], at: { line: number } | undefined, message: string): void =>
    void remarks.push({ weight, line: at?.line ?? line, message });

  if (compiled.state === "broken") for (const fault of compiled.faults) add("error", fault, fault.message);
  if (compiled.state === "manual" && !fields.manual?.value) {
    add("gap", fields.check, compiled.reason);
    const parts = compiled.ambiguous
      ? []
      : partsOf(fields.check?.value ?? "", "free", rulebook.project.derive(folderNamesOf));
    for (const { sentence } of parts.filter((part) => part.sentence.length < (fields.check?.value.length ?? 0) - 1)) {
      add("hint", fields.check, `This part could be enforced as an article of its own: \`check: ${sentence}\``);
    }
  }
  if (compiled.state === "enforced") {
    if (compiled.gap) add(compiled.gap.avoidable ? "error" : "gap", fields.scope, compiled.gap.message);
    for (const message of failedExamples(compiled, rulebook)) add("error", fields.examples, message);
    for (const message of slipsOf(article, rulebook.project)) add("gap", fields.is, message);
  }
  const misread = state === "broken" ? undefined : misreadPattern(article, names, rulebook, state === "manual");
  if (misread) add("hint", fields.pattern, misread);
  // A pack is written for every project, and is not this one's to correct.
  const isOwnScope = rulebook.isOwn(displayName(rulebook, (fields.scope ?? article).file));

  if (state !== "broken" && isOwnScope && (fields.scope || state === "enforced"))
    for (const { message, isDead } of faultsOfScope(article, names.length, rulebook.project))
      add(isDead ? "gap" : "hint", fields.scope, message);
  const reports = compiled.state === "enforced" ? compiled.matcher.description : undefined;
  return {
    id,
    name,
    level,
    file: displayName(rulebook, article.file),
    line,
    state,
    reports,
    files: names.length,
    remarks,
  };
}

const FILE_NAME = /\\\.(?:\(?(?:\?:)?(?:[cm]?[jt]sx?\??|py|md|vue|test|spec)\b)[^ ]*\$$/;
const DEMANDING =
  /\b(?:missing|required?|requires|must (?:have|contain|include|start|begin|use|declare|set)|always)\b/i;
const FORBIDDING = /\b(?:no|not|never|don't|avoid|instead|detected|forbidden|prohibited|remove)\b/i;
const SAMPLED_FILES = 50;

/** People also write `pattern` for what a file must contain, and for what it must be called. */
function misreadPattern(
  article: Article,
  names: readonly string[],
  { project }: Rulebook,
  isAmbiguous: boolean,
): string | undefined {
  const { pattern, message, check, require, flags } = article.fields;
  if (!pattern || require) return undefined;
  const wording = [article.name, message?.value, check?.value].join(" ");
  if (
    FILE_NAME.test(pattern.value) ||
    (/\bfile ?nam(?:e|es|ing)\b/i.test(article.name) && pattern.value.endsWith("$"))
  ) {
    return "`pattern` is matched against a file's text, and this one looks like a name. Write `use: file-naming`.";
  }
  const sample = names.slice(0, SAMPLED_FILES).flatMap((name) => readSource(project, name) ?? []);
  const matching = countMatching(article, sample, () => compilePattern("pattern", pattern, { flags }));
  const isCommon = sample.length >= 3 && matching >= sample.length * 0.8;
  const evidence = `It matches ${matching} of ${count(sample.length, "file")}`;
  if ((DEMANDING.test(wording) || isCommon) && !FORBIDDING.test(wording))
    return `${evidence}, and reads as what a file must contain. If so, rename \`pattern\` to \`require\`.`;
  return isAmbiguous ? `${evidence}. If those are violations, rename \`pattern\` to \`forbid\`.` : undefined;
}

function countMatching(article: Article, sources: readonly Source[], compile: () => Matcher): number {
  try {
    const matcher = compile();
    return sources.filter((source) => inspect(article, matcher, source).length > 0).length;
  } catch (error) {
    if (error instanceof ArticleFault) return 0;
    throw error;
  }
}
