import type * as Readline from "node:readline/promises";
import { load } from "../package.js";
import { BASELINE_FILE } from "../engine/baseline.js";
import { count } from "../source/text/phrases.js";

/** False where nobody is there to answer. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) return false;
  const terminal = (load("node:readline/promises") as typeof Readline).createInterface(process.stdin, process.stdout);
  const answer = await terminal.question(`${question} [y/N] `).catch(() => "");
  terminal.close();
  return /^y/i.test(answer.trim());
}

/** Asks whether to keep the level of some articles that today's code breaks. */
export async function offerBaseline(articles: number): Promise<boolean> {
  return (
    articles > 0 &&
    confirm(
      `Today's code breaks ${count(articles, "article")}, which would then only advise. Record those violations in ${BASELINE_FILE}, so that new ones block?`,
    )
  );
}
