import { pluralOf } from "../../models/http/paths.js";
import type { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { wordsOf } from "../../source/text/casing.js";
import { groupBy } from "../../source/text/groups.js";
import { words } from "../../source/text/phrases.js";

const LINTER_CONFIGS =
  /^(?:\.eslintrc(?:\.\w+)?|eslint\.config\.\w+|biome\.jsonc?|\.oxlintrc\.jsonc?|oxlint\.config\.\w+)$/;
/** A rule's name and its level, in any of their formats. */
const SETTING = /([\w-]+)["']?\s*:\s*(?:\[\s*|\{\s*"level"\s*:\s*)?["']?(off|warn|error|[012])\b/g;
/** The words of a rule's name that say nothing of its subject. */
const FILLERS = words("no use prefer require explicit");

/** The linters' configs at the root, without their comments. They are read as text, and never run. */
function configText(project: Project): string {
  const configs = project.files.names().filter((name) => LINTER_CONFIGS.test(name));
  return configs.map((name) => readSource(project, name)?.text.replace(/^\s*(?:\/\/|#).*/gm, "")).join("\n");
}

/** Whether a linter turns a rule on or off, or extends a preset that has it. */
export function isSetInLinter(project: Project, rule: RegExp, preset?: RegExp): boolean {
  const text = project.derive(configText);
  return new RegExp(`(?:${rule.source})["']?\\s*:`).test(text) || preset?.test(text) === true;
}

/** A rule that is off everywhere, and whose name says what a sentence does: `noNestedTernary` for "Avoid nested ternaries". */
export function ruleOffFor(project: Project, sentence: string): string | undefined {
  const said = new Set(wordsOf(sentence).map(pluralOf));
  const levels = groupBy([...project.derive(configText).matchAll(SETTING)], ([, rule = ""]) => rule);
  return [...levels].find(([rule, settings]) => {
    const subject = wordsOf(rule).filter((word) => !FILLERS.has(word));
    const isOff = settings.every(([, , level]) => level === "off" || level === "0");
    // One word alone is the subject only where the sentence bans it.
    const isNamed =
      subject.length > 1 ||
      new RegExp(`\\b(?:no|avoid|never use) \`?${subject.join()}\`?(?: types?)?\\W*$`, "i").test(sentence);
    return isOff && isNamed && subject.every((word) => said.has(pluralOf(word)));
  })?.[0];
}
