import fs from "node:fs";
import path from "node:path";

/** File times are only as fine as the kernel's tick: a file this new could change again and look the same. */
const SETTLING_MS = 20;

/** How a path looked. */
interface Look {
  /** Changes whenever the file does. Nothing for one that is too new to tell. */
  stamp: string | undefined;
  size: number;
}

/** Remembers how files and folders looked when they were read, to tell later which have changed. */
export class Watch {
  readonly #looks = new Map<string, Look>();

  /** Gives how a path looked when it was first noted. It need not exist: its creation is a change too. */
  note(file: string): Look {
    let look = this.#looks.get(file);
    if (!look) this.#looks.set(file, (look = lookAt(file)));
    return look;
  }

  /** Whether any path has changed since it was noted. Those that have are forgotten until they are noted again. */
  poll(): boolean {
    const before = this.#looks.size;
    for (const [file, { stamp }] of this.#looks) if (stamp !== stampOf(statOf(file))) this.#looks.delete(file);
    return this.#looks.size < before;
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

/** Resolves links in as much of the path as exists. */
export function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return path.dirname(file) === file ? file : path.join(realPathOf(path.dirname(file)), path.basename(file));
  }
}

function lookAt(file: string): Look {
  const stats = statOf(file);
  // Where times have no fraction, the file system keeps them to a second or two.
  const tick = stats && stats.ctimeMs % 1000 === 0 ? 2000 : SETTLING_MS;
  const isSettled = !stats || Math.abs(Date.now() - stats.ctimeMs) > tick;
  return { stamp: isSettled ? stampOf(stats) : undefined, size: stats?.size ?? 0 };
}

export function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.ctimeMs}` : "";
}
