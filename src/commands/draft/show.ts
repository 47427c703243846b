import type { Level } from "../../constitution/article.js";
import { count, quote } from "../../source/text/phrases.js";
import { maskSecrets } from "../../engine/masking.js";
import { printable } from "../report/escaping.js";
import type { Paint } from "../report/paint.js";
import type { Proof, Proven } from "./prove.js";

const SHOWN_FINDINGS = 5;

/** Each draft beside its statement, for a person to accept. `startsAt` gives the level that one is written with. */
export function describeProof(
  { proven, turnedDown }: Proof,
  startsAt: (each: Proven) => Level,
  paint: Paint,
): string[] {
  const describe = (each: Proven): string[] => {
    const { id, draft, statements, manual, repeated, level, compiled, files, findings } = each;
    const { scope = manual?.fields.scope?.value, exclude } = repeated
      ? { scope: repeated.fields.scope?.value, exclude: repeated.fields.exclude?.value }
      : draft.keys;
    const globs = (list: unknown): string => [list].flat().map(String).map(quote).join(", ");
    const where = `${scope === undefined ? "" : ` in ${globs(scope)}`}${exclude === undefined ? "" : `, apart from ${globs(exclude)}`}`;
    const notes = [
      startsAt(each) === level ? level : `L3 until it is kept to, then ${level}`,
      ...(draft.keys.partly ? ["partly"] : []),
      ...(repeated ? ["there already"] : []),
      ...(draft.given ? [] : ["by the grammar"]),
    ];
    const details = [
      ...statements.map(({ file, place, text }) => `${place} ${maskSecrets(file, text)}`),
      ...(manual ? [`${manual.id} ${manual.fields.check?.value ?? manual.name}`] : []),
      `Reports ${compiled.matcher.description}${where}.`,
      ...(draft.misses === undefined ? [] : [`Misses: ${draft.misses}`]),
      `Covers ${count(files, "file")}, with ${count(findings.length, "finding")} today.`,
      ...findings
        .slice(0, SHOWN_FINDINGS)
        .map(
          ({ file, line, code, message, unchecked }) =>
            `  ${file}:${line} ${(unchecked ?? !/\S{3}/.test(code)) ? message : code.trim()}`,
        ),
    ];
    return [
      `${paint.green("✔")} ${paint.bold(printable(`${id} ${draft.name}`))} (${notes.join(", ")})`,
      ...details.map((line) => `  ${printable(line)}`),
    ];
  };
  return [
    ...proven.map((each) => describe(each).join("\n")),
    ...turnedDown.map(
      ({ for: place, name, reason }) =>
        `${paint.red("✖")} ${printable(`${place} ${name}`)} is turned down.\n  ${printable(reason)}`,
    ),
  ];
}
