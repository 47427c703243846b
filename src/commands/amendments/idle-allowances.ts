import { blocks } from "../../constitution/article.js";
import { acceptedIn, BASELINE_FILE } from "../../engine/baseline.js";
import { isOurRule, NAMESPACE } from "../../engine/comments/directives.js";
import { type Exception, silencerOf } from "../../engine/comments/silencer.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { readSource, Source, sourceAt } from "../../source/project/source.js";
import { LINE_BREAK } from "../../source/text/lines.js";
import { count, quote } from "../../source/text/phrases.js";
import { blockingByRule } from "../check/baseline.js";
import { checkFiles } from "../check/batches.js";
import type { Amendment } from "../report/model.js";
import { isAttributesFile, OldGate } from "./old-gate.js";

/** New room in the gate that no code uses yet. A later change could fill it, and be judged by a gate that has it. */
export function idleAllowances(
  old: OldGate,
  rulebook: Rulebook,
  marked: readonly string[],
  changed: readonly string[],
): Amendment[] {
  return [
    ...slackIn(old, rulebook),
    ...marked.flatMap((name) => wideCommentsIn(name, old, rulebook)),
    ...changed.filter(isAttributesFile).flatMap((name) => attributesIn(name, old, rulebook)),
  ];
}

function slackIn(old: OldGate, rulebook: Rulebook): Amendment[] {
  const { project } = rulebook;
  const results = new Map(
    checkFiles(
      rulebook,
      old.rebased.filter((name) => project.files.has(name)),
      false,
    ).map((each) => [each.name, each]),
  );
  return old.rebased.flatMap((name) =>
    Object.entries(acceptedIn(project, name) ?? {}).flatMap(([ruleId, { count: accepted }]): Amendment[] => {
      const found = blockingByRule(results.get(name)?.findings ?? []).get(ruleId)?.length ?? 0;
      const id = ruleId.slice(NAMESPACE.length + 1);
      const earlier = old.acceptedOf(name)?.[`${NAMESPACE}/${old.formerIdOf(id)}`]?.count ?? 0;
      if (!isOurRule(ruleId) || accepted <= Math.max(found, earlier)) return [];
      const message = `The baseline now accepts ${count(accepted, "violation")} in ${name}, which has ${found}.`;
      return [{ id, change: "weaker", file: BASELINE_FILE, line: 1, message }];
    }),
  );
}

/** A comment for one line makes no room, but one for a region or a file does. */
function wideCommentsIn(name: string, old: OldGate, rulebook: Rulebook): Amendment[] {
  const source = sourceAt(rulebook.project, name);
  const wide = (of: Source | undefined): Exception[] =>
    (of ? (of.derive(silencerOf)?.exceptions ?? []) : []).filter(({ target }) => target === undefined);
  const earlier = wide(old.sourceOf(name));
  const blocking = (source ? rulebook.judging(source) : []).filter(
    ({ article, matcher }) => blocks(article.level) && !matcher.ignoresComments,
  );
  return wide(source).flatMap(({ ids, line }): Amendment[] => {
    const isNew = (id: string): boolean =>
      (ids.length === 0 || ids.includes(id)) &&
      !earlier.some((each) => each.ids.length === 0 || each.ids.includes(old.formerIdOf(id)));
    const [id, ...others] = blocking.map(({ article }) => article.id).filter(isNew);
    const message = `A new comment silences it${others.length > 0 ? ` and ${count(others.length, "more article")}` : ""} for more than one line.`;
    return id === undefined ? [] : [{ id, change: "weaker", file: name, line, message }];
  });
}

function attributesIn(name: string, old: OldGate, { project, enforced }: Rulebook): Amendment[] {
  const id = enforced.find(({ isFromPack, article }) => isFromPack && blocks(article.level))?.article.id;
  const earlier = markedIn(old.sourceOf(name));
  return markedIn(project.files.has(name) ? readSource(project, name) : undefined).flatMap(
    (glob, index): Amendment[] => {
      if (id === undefined || glob === undefined || earlier.includes(glob)) return [];
      const message = `${quote(glob)} is now marked as foreign code, which the packs do not judge.`;
      return [{ id, change: "weaker", file: name, line: index + 1, message }];
    },
  );
}

/** For each line of a `.gitattributes`, the glob that it marks as generated or vendored. */
function markedIn(source: Source | undefined): (string | undefined)[] {
  const mark = /^([^#\s]\S*)(?:\s.*)?\slinguist-(?:generated|vendored)(?!=false)/;
  return (source?.text ?? "").split(LINE_BREAK).map((line) => mark.exec(line.trim())?.[1]);
}
