import fs from "node:fs";
import path from "node:path";
import { locate } from "../../constitution/locate.js";
import { readConstitution, readFromDisk } from "../../constitution/read.js";
import { readStatements } from "../../constitution/statements/read-statements.js";
import { BASELINE_FILE, baselineIn } from "../../engine/baseline.js";
import { Project, rootAround } from "../../source/project/project.js";
import { count } from "../../source/text/phrases.js";
import { Refusal } from "../../source/text/refusal.js";
import { updateBaseline } from "../check/baseline.js";
import { checkFiles } from "../check/batches.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "../define-command.js";
import { printable } from "../report/escaping.js";
import { tallyStatements } from "../report/statements.js";
import { CONFIG_NAME, planEslintConfig } from "./eslint-config.js";
import { type Draft, draftConstitution, FILE_NAME, rulebookFor } from "./proposal.js";
import { describeConflict } from "./render.js";

const MOST_SECRETS_SHOWN = 20;

export default defineCommand({
  usage: "init [flags]",
  about: `Writes a ${FILE_NAME} from the habits of the code, and an ESLint config if there is none. It overwrites nothing.`,
  flags: {
    baseline: {
      help: `Keep articles that the code breaks at their real level, and record the violations in ${BASELINE_FILE}`,
    },
    "dry-run": { help: "Print the constitution, and write nothing" },
    root: LOCATION_FLAGS.root,
  },
  operands: 0,
  run({ baseline = false, "dry-run": isDry, root: given }, _operands, catalog) {
    const root = given ? path.resolve(given) : rootAround(process.cwd());
    const existing = locate({ from: root, root })?.file;
    // Prose in another folder, as Spec Kit keeps it, stays beside ours as a source.
    const isProse =
      existing !== undefined && readConstitution(existing).isProse && readStatements(readFromDisk(existing)).length > 0;
    const isSource = existing?.includes(".specify") === true || (isProse && path.dirname(existing) !== root);
    if (existing && !isSource && !isDry) {
      const more = isProse ? " To add articles for its statements, run `constitution draft --write`." : "";
      throw new Refusal(
        `${path.relative(process.cwd(), existing)} exists already. To see what would be written in its place, add --dry-run.${more}`,
      );
    }
    const project = new Project(root);
    // A damaged baseline is refused before anything is written.
    if (baseline) baselineIn(project, "");
    const draft = draftConstitution(project, catalog, baseline);
    const config = planEslintConfig(project);
    const { statements } = rulebookFor(draft.text, project, catalog);
    const summary = [...describe(draft, baseline), ...tallyStatements(statements, false), ...config.notes];
    if (isDry) {
      process.stdout.write(draft.text);
      process.stderr.write(`\n${toText([...summary, "Nothing was written."])}`);
      return EXIT.clear;
    }

    fs.writeFileSync(project.pathOf(FILE_NAME), draft.text, { flag: "wx" });
    if (config.text) fs.writeFileSync(project.pathOf(CONFIG_NAME), config.text, { flag: "wx" });
    if (baseline) {
      const rulebook = rulebookFor(draft.text, new Project(root), catalog);
      updateBaseline(rulebook, checkFiles(rulebook, rulebook.project.files.names(), false), () => true);
    }
    process.stdout.write(
      toText([
        ...summary,
        `Wrote ${FILE_NAME}${config.text ? ` and ${CONFIG_NAME}` : ""}. Read it, then run \`npx eslint .\``,
      ]),
    );
    return EXIT.clear;
  },
});

function toText(paragraphs: readonly string[]): string {
  return `${paragraphs.map((paragraph) => paragraph.split("\n").map(printable).join("\n")).join("\n\n")}\n`;
}

function describe({ profile, articles, conflicts, secrets }: Draft, baseline: boolean): string[] {
  const rows = articles.map(({ id, name, level, findings, heldBack }) => {
    const fate = heldBack
      ? `, so it starts below ${heldBack}`
      : baseline && level !== "L3"
        ? ", now in the baseline"
        : "";
    return `  ${level} ${id.padEnd(8)} ${name}${findings > 0 ? ` (${count(findings, "violation")}${fate})` : ""}`;
  });
  const exposed = secrets.slice(0, MOST_SECRETS_SHOWN).map(({ file, line }) => `  ${file}:${line}`);
  return [
    profile,
    [`${count(articles.length, "article")}:`, ...rows].join("\n"),
    ...(conflicts.length > 0
      ? [["Conflicts, which never block:", ...conflicts.map((each) => `  ${describeConflict(each)}`)].join("\n")]
      : []),
    ...(secrets.length > 0
      ? [
          [
            `${count(secrets.length, "secret")} in the code. Rotate each, move it to the environment, then raise SEC-001 to L1:`,
            ...exposed,
          ].join("\n"),
        ]
      : []),
  ];
}
