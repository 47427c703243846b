import { EXIT } from "../define-command.js";
import type { AgentEvent } from "./event.js";

/** Tells an agent what it must mend, in the one way that reaches its model. Gives the exit code. */
export function object(event: AgentEvent, text: string): number {
  if (event.kind === "stop" && event.agent === "cursor") return print({ followup_message: text });
  if (event.kind === "stop" && event.agent === "copilot") return print({ decision: "block", reason: text });
  const takesContext =
    event.agent === "copilot" || (event.agent === "cursor" && event.kind === "edit" && event.isHeard);
  if (takesContext) return inform(event, text);
  process.stderr.write(`${text}\n`);
  return EXIT.failed;
}

/** Gives an agent something to know after an edit, and lets it go on. */
export function inform({ agent }: AgentEvent, text: string): number {
  if (text === "") return EXIT.clear;
  if (agent === "cursor") return print({ additional_context: text });
  if (agent === "copilot") return print({ additionalContext: text });
  return print({
    hookSpecificOutput: { hookEventName: agent === "gemini" ? "AfterTool" : "PostToolUse", additionalContext: text },
  });
}

/** Tells the user, and not the agent. With no terminal, nobody sees what a hook that exits 0 writes to standard error. */
export function tellUser({ agent }: AgentEvent, text: string): number {
  if (text === "") return EXIT.clear;
  process.stderr.write(`${text}\n`);
  return agent === "claude" || agent === "gemini" ? print({ systemMessage: text }) : EXIT.clear;
}

function print(answer: object): number {
  process.stdout.write(`${JSON.stringify(answer)}\n`);
  return EXIT.clear;
}
