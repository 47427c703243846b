import path from "node:path";
import { fileURLToPath } from "node:url";
import { isRecord } from "../../constitution/fields.js";
import { parseOrNothing } from "../../source/project/json.js";
import { words } from "../../source/text/phrases.js";
import { Refusal } from "../../source/text/refusal.js";

/** Agents that are answered alike count as one: `claude` stands for Codex and VS Code too. */
type Agent = "claude" | "gemini" | "cursor" | "copilot";

export type AgentEvent = { agent: Agent; cwd: string } & (
  | { kind: "edit"; files: string[]; isHeard: boolean }
  /** `isRepeat` says that the agent was sent back to work once already. */
  | { kind: "stop"; isRepeat: boolean; session: string | undefined }
  | { kind: "other" }
);

const AFTER_TOOL = /^(?:PostToolUse|AfterTool|afterFileEdit)$/i;
const STOP = /^(?:Stop|SubagentStop|agentStop|AfterAgent)$/i;
/** Tools that change a file, and so must name one. A server's tool, such as `mcp__tracker__edit_issue`, need not. */
const EDITING = /^(?!mcp)(?:write|create|.*(?:edit|patch|replace|(?:write|create)_?file).*)$/i;
/** Tools that name a file and leave it as it is. */
const READING = /read|view|grep|glob|search|list|find|get_|^rg$|^ls$|delete/i;
const PATH_KEYS = words("file_path filePath notebook_path path files filePaths");
const PATCHED = /^\*\*\* (?:Add File|Update File|Move to): (.+?)\r?$/gm;

/** Reads the event of any of the coding agents that have hooks. */
export function readEvent(input: string): AgentEvent {
  const event = parseOrNothing(input.replace(/^\uFEFF/, ""));
  if (!isRecord(event))
    throw new Refusal("Standard input is not a JSON event. Run `constitution hook` as a coding agent's hook.");
  const name =
    firstText(event.hook_event_name, event.hookEventName) ?? ("stopReason" in event ? "agentStop" : "PostToolUse");
  const cwd = path.resolve(firstText(event.cwd, [event.workspace_roots].flat()[0]) ?? "");
  const common = { agent: agentOf(event, name), cwd };

  if (STOP.test(name)) {
    const isAborted = event.status !== undefined && event.status !== "completed";
    return isAborted
      ? { ...common, kind: "other" }
      : {
          ...common,
          kind: "stop",
          isRepeat: event.stop_hook_active === true || Number(event.loop_count) > 0,
          session: firstText(event.session_id, event.sessionId, event.conversation_id),
        };
  }
  const tool = firstText(event.tool_name, event.toolName) ?? "";
  const given = event.tool_input ?? event.toolArgs ?? { file_path: event.file_path };
  const args = typeof given === "string" ? (parseOrNothing(given) ?? given) : given;
  const isEdit = EDITING.test(tool) || name === "afterFileEdit";
  if (!AFTER_TOOL.test(name) || hasFailed(event) || (!isEdit && READING.test(tool)))
    return { ...common, kind: "other" };

  const files = [...new Set(pathsIn(args).map((file) => path.resolve(cwd, file)))];
  if (isEdit && files.length === 0 && !JSON.stringify(args).includes("*** Delete File: "))
    throw new Refusal(
      `This \`${tool || name}\` event names no file in a form that is known, so the edit was not checked. Run \`constitution check --since HEAD\`.`,
    );
  return { ...common, kind: "edit", files, isHeard: name !== "afterFileEdit" };
}

/** An edit that failed has changed nothing, and an answer would take the place of its error. */
function hasFailed({ tool_response: response, toolResult: result }: Record<string, unknown>): boolean {
  if (isRecord(response)) return Boolean(response.error) || response.success === false;
  return isRecord(result) && (result.resultType === "failure" || result.resultType === "denied");
}

function agentOf(event: Record<string, unknown>, name: string): Agent {
  if (/^After(?:Tool|Agent)$/.test(name)) return "gemini";
  if ("workspace_roots" in event || "cursor_version" in event || /^(?:afterFileEdit|stop)$/.test(name)) return "cursor";
  return ["toolName", "stopReason", "tool_result", "stop_reason"].some((key) => key in event) ? "copilot" : "claude";
}

function pathsIn(value: unknown, isPath = false): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => pathsIn(item, isPath));
  if (isRecord(value)) return Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, PATH_KEYS.has(key)));
  if (typeof value !== "string") return [];
  if (isPath) return [value.startsWith("file:") ? fileURLToPath(value) : value];
  return value.includes("*** Begin Patch") ? Array.from(value.matchAll(PATCHED), ([, file = ""]) => file) : [];
}

function firstText(...values: unknown[]): string | undefined {
  return values.find((value) => typeof value === "string");
}
