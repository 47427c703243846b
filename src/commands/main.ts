import fs from "node:fs";
import type { Catalog } from "../engine/create-rule.js";
import { VERSION } from "../package.js";
import { Refusal } from "../source/text/refusal.js";
import { closest } from "../source/text/spelling.js";
import { type Command, EXIT } from "./define-command.js";
import { printable } from "./report/escaping.js";

const COMMANDS: Record<string, { summary: string; load: () => Promise<{ default: Command }> }> = {
  init: { summary: "Write a constitution from the habits of the code", load: () => import("./init/index.js") },
  check: { summary: "Check files against the constitution (the default)", load: () => import("./check/index.js") },
  doctor: {
    summary: "Say what each article does, and how to mend those that do nothing",
    load: () => import("./doctor/index.js"),
  },
  try: { summary: "Run an article that is not written down yet", load: () => import("./try.js") },
  explain: { summary: "Say what an article asks, or which articles cover a file", load: () => import("./explain.js") },
  draft: {
    summary: "Have a model write articles for the prose, and prove them",
    load: () => import("./draft/index.js"),
  },
  review: { summary: "Hand the manual articles to a person or a model", load: () => import("./review/index.js") },
  hook: { summary: "Fix and check a file that a coding agent has edited", load: () => import("./hook/index.js") },
  diff: { summary: "Report changes since a git ref that break clients", load: () => import("./diff/index.js") },
  amendments: {
    summary: "Report how the gate has changed since a git ref",
    load: () => import("./amendments/index.js"),
  },
  routes: { summary: "List the server's routes", load: () => import("./routes.js") },
};

const HELP = `Usage: constitution [command] [flags] [paths]

Enforces CONSTITUTION.md. L1 articles block and are fixed by --fix, L2 articles block, and L3 articles advise.

${Object.entries(COMMANDS)
  .map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`)
  .join("\n")}

Common calls:
  constitution init                         start from what the code already does
  constitution check --fix                  everything, with L1 fixes
  constitution check --staged --fix         in a pre-commit hook
  constitution check --since origin/main    in CI, only what changed
  constitution check --update-baseline      accept today's violations, and block new ones
  constitution try 'code: eval($A)' src     see what an article would find
  constitution amendments origin/main       in CI, fail if the gate is weaker
  constitution check --format markdown      a compliance report

Exit codes: 0 nothing blocks, 1 an L1 or L2 violation, 2 a broken blocking article or a wrong call.
For a command's flags: constitution <command> --help
`;

export async function main(args: string[], catalog: Catalog): Promise<number> {
  const [first = "", ...rest] = args[0] === "help" && args[1] ? [args[1], "--help"] : args;
  if (["--help", "-h", "help", "--version", "-v"].includes(first)) {
    process.stdout.write(first.includes("v") ? `${VERSION}\n` : HELP);
    return EXIT.clear;
  }
  try {
    const isNamed = Object.hasOwn(COMMANDS, first);
    const meant =
      isNamed || first.startsWith("-") || fs.existsSync(first) ? undefined : closest(first, Object.keys(COMMANDS));
    if (meant) throw new Refusal(`\`${first}\` is neither a command nor a path. Did you mean \`${meant}\`?`);
    const command = await COMMANDS[isNamed ? first : "check"]?.load();
    return (await command?.default(isNamed ? rest : args, catalog)) ?? EXIT.failed;
  } catch (error) {
    // Whatever went wrong, it must not look like a pass or like a violation.
    const isExpected = error instanceof Refusal || (error instanceof Error && "syscall" in error);
    const text = error instanceof Error ? (isExpected ? error.message : (error.stack ?? error.message)) : String(error);
    process.stderr.write(`constitution: ${text.split("\n").map(printable).join("\n")}\n`);
    return EXIT.failed;
  }
}
