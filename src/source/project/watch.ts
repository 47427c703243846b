import fs from "node:fs";

/** File times are only as fine as the kernel's tick: a file this new could change again and look the same. */
const SETTLING_MS = 20;

/** Remembers how files and folders looked when they were read, to tell later which have changed. */
export class Watch {
  readonly #stamps = new Map<string, string | undefined>();

  /** The path need not exist: its creation is a change too. */
  note(file: string): void {
    if (this.#stamps.has(file)) return;
    const stats = statOf(file);
    const isSettled = !stats || Math.abs(Date.now() - stats.ctimeMs) > SETTLING_MS;
    this.#stamps.set(file, isSettled ? stampOf(stats) : undefined);
  }

  /** The paths that changed since they were noted. They are forgotten until they are noted again. */
  takeChanges(): string[] {
    const changed: string[] = [];
    for (const [file, stamp] of this.#stamps) {
      if (stamp === stampOf(statOf(file))) continue;
      changed.push(file);
      this.#stamps.delete(file);
    }
    return changed;
  }
}

/** Nothing for a path that is missing, out of reach or a loop of links. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.ctimeMs}` : "";
}
