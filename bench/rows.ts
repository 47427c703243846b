import type { Result } from "./measure.js";

export function print(work: string, figures: string, measured: number, unit: string, most: number): void {
  const verdict = measured <= most ? "met" : "MISSED";
  process.stdout.write(
    `| ${work} | ${figures} | ${measured.toFixed(2)}${unit} | ${most.toFixed(2)}${unit} | ${verdict} |\n`,
  );
}

export function compare(work: string, ours: Result, theirs: Result, most: number): void {
  print(work, `${ours.seconds.toFixed(2)} s, ${theirs.seconds.toFixed(2)} s`, ours.seconds / theirs.seconds, "×", most);
}
