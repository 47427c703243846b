import fs from "node:fs";
import path from "node:path";
import { isRecord } from "../../constitution/fields.js";
import { Project } from "../../source/project/project.js";
import { writeWhole } from "../../source/project/write.js";
import { decode } from "../../source/text/encoding.js";
import { reasonOf } from "../../source/text/phrases.js";
import { Refusal } from "../../source/text/refusal.js";
import { EXIT } from "../define-command.js";
import { refuseUnmerged } from "../target.js";

interface Setup {
  file: string;
  /** The events after an edit and at a stop. */
  events: [string, string];
  /** The agent's tools that edit. With none, each entry is the command itself. */
  matcher?: string;
  /** The one command of an agent whose file has no matchers. */
  entry?: Record<string, string>;
  /** What only the user can do. */
  approval: string;
}

const COMMAND = "npx --no constitution hook";
const OURS = /\bconstitution["']? hook\b/;
const EDITS = "Edit|Write|NotebookEdit";

const SETUPS = {
  claude: {
    file: ".claude/settings.json",
    events: ["PostToolUse", "Stop"],
    matcher: EDITS,
    approval: "Start Claude Code anew, and trust the folder if it asks.",
  },
  codex: {
    file: ".codex/hooks.json",
    events: ["PostToolUse", "Stop"],
    matcher: EDITS,
    approval: "Codex runs no hook of a project until you approve it in Codex's own screen.",
  },
  gemini: {
    file: ".gemini/settings.json",
    events: ["AfterTool", "AfterAgent"],
    matcher: "write_file|replace",
    approval: "Gemini CLI runs it only once you have trusted the folder.",
  },
  copilot: {
    file: ".github/hooks/constitution.json",
    events: ["postToolUse", "agentStop"],
    entry: { type: "command", bash: COMMAND },
    approval: "Start Copilot anew, and trust the folder if it asks.",
  },
  cursor: {
    file: ".cursor/hooks.json",
    events: ["postToolUse", "stop"],
    entry: { command: COMMAND },
    approval: "Trust the workspace if Cursor asks. This follows Cursor's docs, and has not been run in Cursor.",
  },
} satisfies Record<string, Setup>;

export const AGENTS = Object.keys(SETUPS) as (keyof typeof SETUPS)[];

/** Merges the hook into an agent's settings. All else in them stays, and a second run changes nothing. */
export function installHook(agent: keyof typeof SETUPS, root: string): number {
  const setup: Setup = SETUPS[agent];
  const file = path.join(root, setup.file);
  refuseUnmerged(Project.snapshot(root), file);
  const old = fs.existsSync(file) ? decode(fs.readFileSync(file)).text : "";
  const settings = settingsIn(old, setup.file);
  const merged = withHook(settings, setup);
  const isThere = JSON.stringify(merged) === JSON.stringify(settings);
  if (!isThere) {
    const text = `${JSON.stringify(merged, null, /^[ \t]+/m.exec(old)?.[0] ?? 2)}\n`;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    writeWhole(file, old.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
  }
  process.stdout.write(
    `${isThere ? `${setup.file} has the hook already` : `Added the hook to ${setup.file}`}. ${setup.approval}\n`,
  );
  return EXIT.clear;
}

function settingsIn(text: string, name: string): Record<string, unknown> {
  const remedy = "so nothing was written. Correct it, or add the hook by hand as docs/recipes.md shows.";
  let settings: unknown;
  try {
    settings = text.trim() === "" ? {} : JSON.parse(text);
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(reasonOf(error))?.[1] ?? Math.max(text.search(/\/[/*]/), 0));
    throw new Refusal(`${name}:${text.slice(0, offset).split("\n").length} is not plain JSON, ${remedy}`);
  }
  if (isRecord(settings) && isRecord(settings.hooks ?? {})) return settings;
  throw new Refusal(`${name}:1 does not hold an object of hooks, ${remedy}`);
}

function withHook(settings: Record<string, unknown>, { file, events, matcher, entry }: Setup): Record<string, unknown> {
  const hooks = { ...(settings.hooks as Record<string, unknown> | undefined) };
  for (const event of events) {
    const list: unknown = hooks[event] ?? [];
    if (!Array.isArray(list))
      throw new Refusal(`${file}:1 has a \`${event}\` that is no list, so nothing was written. Correct it.`);
    const tools = event === events[0] ? matcher : undefined;
    const ours = (list as unknown[]).filter(isRecord).filter((each) => OURS.test(JSON.stringify(each)));
    if (ours.some((each) => (entry ? !("hooks" in each) : runsFor(each, tools)))) continue;
    // One that was copied from another agent's settings never runs. It gets this one's matcher, unless it holds other hooks too.
    const stale = ours.filter((each) => Array.isArray(each.hooks) && each.hooks.length === 1);
    const wanted = entry ?? {
      ...stale[0],
      matcher: tools,
      hooks: stale[0]?.hooks ?? [{ type: "command", command: COMMAND }],
    };
    hooks[event] = [...(list as unknown[]).filter((each) => !stale.some((other) => other === each)), wanted];
  }
  return { ...(entry && { version: 1 }), ...settings, hooks };
}

function runsFor({ matcher }: Record<string, unknown>, tools: string | undefined): boolean {
  if (tools === undefined || typeof matcher !== "string" || ["", "*", ".*"].includes(matcher)) return true;
  return tools
    .split("|")
    .slice(0, 2)
    .every((tool) => matcher.split("|").includes(tool));
}
