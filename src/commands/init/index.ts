import path from "node:path";
import { BASELINE_FILE, baselineIn } from "../../engine/baseline.js";
import type { Catalog } from "../../engine/create-rule.js";
import { serverOf } from "../../models/http/server-cache.js";
import { DiskStore } from "../../source/project/disk-store.js";
import { EditedStore } from "../../source/project/edited-store.js";
import { isScript } from "../../source/project/names.js";
import { Project, rootAround } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { writeNew } from "../../source/project/write.js";
import { groupBy } from "../../source/text/groups.js";
import { count, enumerate } from "../../source/text/phrases.js";
import { checkFiles } from "../check/batches.js";
import { updateBaseline } from "../check/update-baseline.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "../define-command.js";
import { printable } from "../report/escaping.js";
import { tallyStatements } from "../report/statements.js";
import { CONFIG_NAME, linesToAdd, planEslintConfig } from "./eslint-config.js";
import type { Example } from "./measure-habit.js";
import { offersFor } from "./offers.js";
import { addToOxlint, isOxlintConfig, oxlintLines } from "./oxlint-config.js";
import { type Draft, draftConstitution } from "./proposal.js";
import { describeConflict } from "./render.js";
import type { Standing } from "./standing.js";
import { FILE_NAME, rulebookFor } from "./trial.js";
import { wrapConfig } from "./wrap-config.js";
import { findGuides } from "../../constitution/statements/guides.js";
import { offerBaseline, confirm } from "../confirm.js";
import { refuseUnmerged } from "../target.js";
import { proseToKeep, rewrite } from "./own-prose.js";

const MOST_SECRETS_SHOWN = 20;
const MOST_PLACES_SHOWN = 5;

export default defineCommand({
  usage: "init [flags]",
  about: `Writes a ${FILE_NAME} from the habits of the code, and an ESLint config if there is none. Prose that has that name is kept, above the articles.`,
  flags: {
    baseline: {
      help: `Keep articles that the code breaks at their real level, and record the violations in ${BASELINE_FILE}. On a terminal, it asks`,
    },
    wrap: { help: "Add the constitution to the project's own ESLint or oxlint configs. On a terminal, it asks" },
    "dry-run": { help: "Print the constitution, and write nothing" },
    root: LOCATION_FLAGS.root,
  },
  operands: 0,
  async run({ baseline: isAsked = false, wrap, "dry-run": isDry, root: given }, _operands, catalog) {
    const root = given ? path.resolve(given) : rootAround(process.cwd());
    const prose = isDry ? undefined : proseToKeep(root);
    const project = new Project(root);
    if (prose) refuseUnmerged(project, prose.file);
    const unparsed = project.files
      .names()
      .filter((name) => isScript(name) && readSource(project, name)?.parses === false);
    const draftWith = draftConstitution(project, catalog, unparsed, prose?.text);
    const baseline = isAsked || (!isDry && (await offerBaseline(heldIn(draftWith(false)) - heldIn(draftWith(true)))));
    // A damaged baseline is refused before anything is written.
    if (baseline) baselineIn(project, "");
    const draft = draftWith(baseline);
    const config = planEslintConfig(project, unparsed);
    const { statements } = rulebookFor(draft.text, project, catalog);
    const summary = [
      ...describe(draft),
      ...leftOutOf(draft),
      ...unreadIn(project),
      ...tallyStatements({ statements }),
      ...guidesLeftOut(project),
      ...offersFor(project),
      ...config.notes,
    ];
    if (isDry) {
      process.stdout.write(draft.text);
      process.stderr.write(`\n${toText([...summary, ...byHand(project, config.unwrapped), "Nothing was written."])}`);
      return EXIT.clear;
    }

    // The constitution comes last, so that a run which is cut short can simply be repeated.
    if (config.text) writeNew(project.pathOf(CONFIG_NAME), config.text);
    if (baseline) recordViolations(root, draft, catalog);
    if (prose) rewrite(prose.file, prose.text, draft.text);
    else writeNew(project.pathOf(FILE_NAME), draft.text);
    process.stdout.write(`${toText(summary)}\n`);
    const wraps =
      config.unwrapped.length > 0 && (wrap ?? (await confirm(`Add it to ${printable(enumerate(config.unwrapped))}?`)));
    const addTo = (name: string): string | undefined =>
      (isOxlintConfig(name) ? addToOxlint : wrapConfig)(project, name);
    const failures = new Map(wraps ? config.unwrapped.map((name) => [name, addTo(name)]) : []);
    const left = config.unwrapped.filter((name) => !wraps || failures.get(name));
    process.stdout.write(
      toText([
        ...Array.from(failures, ([name, reason]) =>
          reason
            ? `${name} is unchanged, as ${reason}.`
            : `Added it to ${name}${isOxlintConfig(name) ? "" : ", which loads"}.`,
        ),
        ...byHand(project, left),
        `Wrote ${path.basename(prose?.file ?? FILE_NAME)}${config.text ? ` and ${CONFIG_NAME}` : ""}. Read it, then run \`${left.length > 0 ? "npx constitution check" : config.command}\``,
      ]),
    );
    return EXIT.clear;
  },
});

function heldIn({ articles, inherited }: Draft): number {
  return [...articles, ...inherited].filter(({ heldBack }) => heldBack).length;
}

function recordViolations(root: string, { text, articles, inherited }: Draft, catalog: Catalog): void {
  const project = new Project(root, new EditedStore(new DiskStore(root), new Map([[FILE_NAME, text]])));
  const rulebook = rulebookFor(text, project, catalog);
  // The trial has judged every file, so only those that it faulted are judged again.
  const faulted = [...articles, ...inherited].flatMap(({ level, findings }) =>
    level === "L3" ? [] : findings.map(({ file }) => file),
  );
  updateBaseline(rulebook, checkFiles(rulebook, [...new Set(faulted)].sort(), false), () => true);
}

function byHand(project: Project, configs: readonly string[]): string[] {
  const flat = configs.filter((name) => !isOxlintConfig(name));
  const byStyle = groupBy(flat, (name) => (readSource(project, name)?.text.includes("module.exports") ? "cjs" : "esm"));
  return [
    ...Array.from(byStyle, ([style, names]) => linesToAdd(names, style === "cjs")),
    ...(configs.some(isOxlintConfig) ? [oxlintLines(configs.filter(isOxlintConfig))] : []),
  ];
}

function leftOutOf({ turnedOff, excluded, copies }: Draft): string[] {
  const reasons = [
    ["Many routes do otherwise, so these articles of the pack are off", turnedOff],
    ["These files do not parse or have a broken `$ref`, so they are excluded", excluded],
    ["These OpenAPI documents are generated or vendored, so they are excluded", copies],
  ] as const;
  return reasons.flatMap(([reason, list]) => (list.length > 0 ? `${reason}: ${enumerate(list, "and", 6)}.` : []));
}

function guidesLeftOut(project: Project): string[] {
  return Array.from(
    groupBy(project.derive(findGuides).leftOut, ({ why }) => why),
    ([why, all]) =>
      `A guide is not read where ${why}: ${enumerate(
        all.map(({ name }) => name),
        "and",
        4,
      )}. To read one, add it to \`sources\`.`,
  );
}

/** Where routes are declared that no article will judge. */
function unreadIn(project: Project): string[] {
  const spots = groupBy(serverOf(project).blindSpots, ({ why }) => why);
  return Array.from(spots, ([why, all]) => {
    const files = [...new Set(all.map(({ at }) => at.file))];
    const subject = all.length > 1 ? `The route at each of ${all.length} places is` : "A part of the API is";
    return `${subject} not judged, because ${why}. See ${enumerate(files, "and", 2)}.`;
  });
}

function toText(paragraphs: readonly string[]): string {
  return `${paragraphs.map((paragraph) => paragraph.split("\n").map(printable).join("\n")).join("\n\n")}\n`;
}

function describe({ profile, articles, inherited, conflicts, secrets, passwords, silenced }: Draft): string[] {
  const rowOf = ({ id, name, level, findings, heldBack, excepted = [] }: Standing): string => {
    const row = `  ${level} ${id.padEnd(8)} ${name}`;
    const spared = excepted.length > 0 ? `\n      except ${enumerate(excepted)}. Mend any that is not meant.` : "";
    if (findings.length === 0) return row + spared;
    const fate = heldBack ? `, so it starts below ${heldBack}` : level === "L3" ? "" : ", now in the baseline";
    // What the project lacks has no place.
    const places = new Set(findings.flatMap(({ file, line }) => (file === FILE_NAME ? [] : `${file}:${line}`)));
    const shown = places.size > 0 ? `\n      at ${enumerate([...places], "and", MOST_PLACES_SHOWN)}` : "";
    return `${row} (${count(findings.length, "violation")}${fate})${shown}${spared}`;
  };
  const listed = (noun: string, remedy: string, places: readonly Example[]): string[] => {
    const lines = places.slice(0, MOST_SECRETS_SHOWN).map(({ file, line }) => `  ${file}:${line}`);
    if (places.length > lines.length) lines.push(`  and ${places.length - lines.length} more`);
    return places.length > 0 ? [[`${count(places.length, noun)} in the code. ${remedy}:`, ...lines].join("\n")] : [];
  };
  return [
    profile,
    [`${count(articles.length, "article")}:`, ...articles.map(rowOf)].join("\n"),
    ...(inherited.length > 0 ? [["From the `api` and `injection` packs:", ...inherited.map(rowOf)].join("\n")] : []),
    ...(conflicts.length > 0
      ? [["Conflicts, which never block:", ...conflicts.map((each) => `  ${describeConflict(each)}`)].join("\n")]
      : []),
    ...listed("secret", "Rotate each, move it to the environment, then raise SEC-001 to L1", secrets),
    ...listed(
      "hidden secret",
      "A bare `eslint-disable` keeps SEC-001 quiet. Rotate each, and name rules in the comment",
      silenced,
    ),
    ...listed("password", "SEC-001 takes these for made up. Rotate any that opens something", passwords),
  ];
}
