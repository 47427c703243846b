import fs from "node:fs";

/** File times are only as fine as the kernel's tick: a file this new could change again and look the same. */
const SETTLING_MS = 20;

/** Remembers how files and folders looked when they were read, to tell later which have changed. */
export class Watch {
  readonly #stamps = new Map<string, string | undefined>();

  /** The path need not exist: its creation is a change too. */
  note(file: string): void {
    if (this.#stamps.has(file)) return;
    this.#stamps.set(file, settledStampOf(file));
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

/** Changes whenever the file does. Nothing for one that is too new to tell. */
export function settledStampOf(file: string): string | undefined {
  const stats = statOf(file);
  // Where times have no fraction, the file system keeps them to a second or two.
  const tick = stats && stats.ctimeMs % 1000 === 0 ? 2000 : SETTLING_MS;
  return !stats || Math.abs(Date.now() - stats.ctimeMs) > tick ? stampOf(stats) : undefined;
}

export function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.ctimeMs}` : "";
}
