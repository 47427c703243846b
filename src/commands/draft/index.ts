import fs from "node:fs";
import { BASELINE_FILE, baselineIn } from "../../engine/baseline.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { Project } from "../../source/project/project.js";
import { decode } from "../../source/text/encoding.js";
import { count } from "../../source/text/phrases.js";
import { Refusal } from "../../source/text/refusal.js";
import { updateBaseline } from "../check/update-baseline.js";
import { checkFiles } from "../check/batches.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "../define-command.js";
import { FILE_NAME } from "../init/trial.js";
import { heldBack } from "../init/render.js";
import { ask, secondsOf, TIMEOUT_FLAG } from "../model/ask.js";
import { printable } from "../report/escaping.js";
import { paintFor } from "../report/paint.js";
import { briefFor } from "./brief.js";
import { consult } from "./consult.js";
import { Desk } from "./desk.js";
import { textWith } from "./place.js";
import { prove, type Proven } from "./prove.js";
import { openQuestions } from "./questions.js";
import { draftsIn, readDraft } from "./reply.js";
import { describeProof } from "./show.js";
import { offerBaseline } from "../confirm.js";

export default defineCommand({
  usage: "draft [flags]",
  about:
    "Prints a brief from which a model writes articles for the statements and manual articles. Proves the reply, and adds what holds.",
  flags: {
    reply: { value: "FILE", help: "Prove the drafts in this file, or on standard input for -" },
    with: { value: "COMMAND", help: "Pipe the brief to this command, and prove the drafts that it prints" },
    plant: { help: "With --with, have the model plant violations too, and keep only the articles that catch them" },
    write: { help: `Add the proven articles, and those that the grammar writes, to ${FILE_NAME}` },
    baseline: {
      help: `Keep articles that the code breaks at their real level, and record the violations in ${BASELINE_FILE}. On a terminal, it asks`,
    },
    ...TIMEOUT_FLAG,
    ...LOCATION_FLAGS,
  },
  operands: 0,
  async run(flags, _operands, catalog) {
    const { reply, with: command, write, plant = false } = flags;
    if (plant && command === undefined) throw new Refusal("--plant needs a model to ask. Add --with COMMAND.");
    if (reply !== undefined && command !== undefined)
      throw new Refusal("--reply and --with are two ways to get drafts. Give one.");
    const seconds = secondsOf(flags.timeout);
    const desk = new Desk(flags, catalog);
    // A damaged baseline is refused before a model is paid.
    if (flags.baseline) baselineIn(desk.project, "");
    const { understood, questions } = openQuestions(desk);

    if (reply === undefined && command === undefined && !write) {
      process.stdout.write(
        questions.length > 0 ? briefFor(desk, questions) : "Nothing is left for a model to draft.\n",
      );
      if (understood.length > 0)
        process.stderr.write(
          `The grammar needs no model for ${count(new Set(understood.map((each) => each.for)).size, "statement")}. --write adds those articles.\n`,
        );
      return EXIT.clear;
    }

    const given = reply === undefined ? [] : draftsIn(readReplyFile(reply), reply).map(readDraft);
    const drafts =
      command === undefined
        ? [...understood, ...given]
        : await consult(desk, {
            questions,
            understood,
            plants: plant,
            answer: (brief) => ask(command, brief, seconds),
          });
    const proof = prove(desk, drafts);
    const helped = write ? proof.proven.filter((each) => isHeldBack(each, false) && !isHeldBack(each, true)) : [];
    const baseline = flags.baseline ?? (await offerBaseline(helped.length));
    if (baseline) baselineIn(desk.project, "");
    const isHeld = (each: Proven): boolean => isHeldBack(each, baseline);
    const paragraphs = describeProof(proof, (each) => (isHeld(each) ? "L3" : each.level), paintFor(process.stdout));

    const isWritten = write === true && proof.proven.length > 0;
    if (isWritten) save(desk, proof.proven, isHeld, baseline);
    const outcome = isWritten
      ? `Wrote them to ${printable(desk.name)}. Read them before you commit.`
      : `Nothing was written.${proof.proven.length > 0 ? " Add --write to accept them." : ""}`;
    const tally = `${count(proof.proven.length, "article")} proven, ${proof.turnedDown.length} turned down. ${outcome}`;
    process.stdout.write(`${[...paragraphs, tally].join("\n\n")}\n`);
    return EXIT.clear;
  },
});

/** Whether a draft has to start at L3. A secret is never put in a baseline, where nobody would see it again. */
function isHeldBack({ level, findings, isAboutSecrets, repeated }: Proven, hasBaseline: boolean): boolean {
  return level !== "L3" && !repeated && findings.some(({ unchecked }) => unchecked ?? (!hasBaseline || isAboutSecrets));
}

function readReplyFile(file: string): string {
  if (file !== "-" && !fs.existsSync(file)) throw new Refusal(`The reply ${file} does not exist. Correct the path.`);
  return decode(fs.readFileSync(file === "-" ? 0 : file)).text;
}

function save(desk: Desk, proven: readonly Proven[], isHeld: (each: Proven) => boolean, baseline: boolean): void {
  const text = textWith(desk, proven, (each) => (isHeld(each) ? heldBack(each.level, each.findings) : undefined));
  const ids = proven.map(({ id }) => id);
  const rulebook = desk.compile(text, ids);
  if (rulebook.enforced.length !== ids.length)
    throw new Refusal(
      `The articles cannot be added to ${desk.name} together, so nothing was written. Accept fewer at a time.`,
    );
  desk.save(text);
  if (!baseline) return;
  // What an older article finds is not this run's to accept.
  const { constitution } = desk.compile(
    text,
    proven.flatMap(({ id, repeated }) => (repeated ? [] : id)),
  );
  const saved = new Rulebook(constitution, Project.snapshot(desk.project.root), desk.catalog, {
    suggests: false,
    isAlone: true,
  });
  updateBaseline(saved, checkFiles(saved, saved.project.files.names(), false), () => false);
}
