import { spawn } from "node:child_process";
import { Refusal } from "../../source/text/refusal.js";

const MAX_REPLY_BYTES = 16 * 1024 * 1024;

/** Set for the command, so that the hook of an agent that it starts does not send that agent back to work. */
export const ASKING = "CONSTITUTION_ASKING";

const DEFAULT_SECONDS = 600;

export const TIMEOUT_FLAG = {
  timeout: { value: "SECONDS", help: `How long each run of the command may take (${DEFAULT_SECONDS})` },
} as const;

export function secondsOf(timeout: string | undefined): number {
  const seconds = Number(timeout ?? DEFAULT_SECONDS);
  if (!(seconds > 0 && seconds <= 86_400)) throw new Refusal("--timeout takes a number of seconds, up to a day.");
  return seconds;
}

/** Pipes a brief to the user's own command, in their shell, and gives what it prints. */
export function ask(command: string, brief: string, seconds: number): Promise<string> {
  return new Promise((resolve, reject) => {
    // In a group of its own, whatever the command starts can be stopped with it.
    const isGroup = process.platform !== "win32";
    const child = spawn(command, {
      shell: true,
      env: { ...process.env, [ASKING]: "1" },
      detached: isGroup,
      stdio: ["pipe", "pipe", "inherit"],
    });
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (failure?: string): void => {
      clearTimeout(timer);
      process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
      if (failure === undefined) return resolve(Buffer.concat(chunks).toString());
      try {
        if (child.pid) process.kill(isGroup ? -child.pid : child.pid, "SIGKILL");
      } catch {
        // It has ended already.
      }
      child.stdout.destroy();
      reject(new Refusal(`The command of --with ${failure}. Nothing was judged or written.`));
    };
    const interrupt = (): void => finish("was interrupted");
    const timer = setTimeout(() => finish(`gave no reply in ${seconds} s (see --timeout)`), seconds * 1000);
    process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
    child.on("error", (error) => finish(`could not be started: ${error.message}`));
    child.on("close", (status, signal) =>
      finish(status === 0 ? undefined : `failed with ${signal ?? `exit code ${String(status)}`}`),
    );
    child.stdout.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_REPLY_BYTES) finish("printed too much");
    });
    // A command may end without reading. Its exit code says whether that was a failure.
    child.stdin.on("error", () => undefined).end(brief);
  });
}
