import fs from "node:fs";
import path from "node:path";
import { lazy } from "../../package.js";
import { DiskStore } from "./disk-store.js";
import { git, gitRecords } from "./git.js";
import { isDependency, type Store } from "./store.js";

interface Blob {
  mode: string;
  hash: string;
}

/** The stage of the index that holds the other branch's side of a conflict. */
const THEIRS = "3";

/** The files of git's index or of a commit. The working tree is read only where git says that it is the same. */
export class GitStore implements Store {
  readonly unreadable = new Set<string>();
  readonly nested = new Set<string>();
  readonly #root: string;
  readonly #commit: string | undefined;
  /** What git ignores, such as a generated tsconfig, is in no commit and is still there for tools to read. */
  readonly #disk: DiskStore;
  readonly #blobs = new Map<string, Blob>();
  readonly #unmerged = new Set<string>();
  readonly #loaded = new Map<string, Buffer>();
  readonly #differing: () => Set<string>;
  readonly #names = lazy(() => [...this.#blobs.keys()].filter((name) => !isDependency(name)).sort());

  /** With no commit, the index. */
  constructor(root: string, commit?: string, without: ReadonlySet<string> = new Set()) {
    this.#disk = new DiskStore(root);
    this.#root = root;
    this.#commit = commit;
    for (const record of gitRecords(root, commit ? ["ls-tree", "-r", "-z", commit] : ["ls-files", "-z", "--stage"])) {
      const tab = record.indexOf("\t");
      const [mode = "", second = "", third = ""] = record.slice(0, tab).split(" ");
      const [name, isInConflict] = [record.slice(tab + 1), !commit && third !== "0"];
      if (isInConflict) this.#unmerged.add(name);
      // Links and submodules have no text. To the files that import it, one in conflict is as our side has it.
      if (mode.startsWith("100") && !(third === THEIRS && this.#blobs.has(name)))
        this.#blobs.set(name, { mode, hash: commit ? third : second });
    }
    for (const name of without) this.#blobs.delete(name);
    // `diff-index` and `diff-files` compare file times, and unlike `diff` they never write the index.
    const compare = commit
      ? ["diff-index", "--relative", "--name-only", "-z", commit]
      : ["diff-files", "--relative", "--name-only", "-z"];
    this.#differing = lazy(() => new Set(gitRecords(root, compare)));
  }

  at(root: string): Store {
    return new GitStore(root, this.#commit);
  }

  names(): readonly string[] {
    return this.#names();
  }

  excludes(name: string): boolean {
    return isDependency(name) || (!this.#blobs.has(name) && this.#disk.excludes(name));
  }

  has(name: string): boolean {
    return this.#blobs.has(name) || (this.#disk.has(name) && this.#disk.excludes(name));
  }

  isUnmerged(name: string): boolean {
    return this.#unmerged.has(name);
  }

  listedNameOf(name: string): string {
    return this.#blobs.has(name) ? name : this.#disk.listedNameOf(name);
  }

  /** Where the working copy is what is read, its stamp serves, so that both share a cache. */
  stampOf(name: string): string | undefined {
    if (!this.has(name)) return undefined;
    const stamp = this.#differing().has(name) || this.#loaded.has(name) ? "" : this.#disk.stampOf(name);
    return stamp === "" ? this.#blobs.get(name)?.hash : stamp;
  }

  read(name: string): Buffer {
    const file = path.join(this.#root, name);
    if (this.#blobs.has(name) && !this.#loaded.has(name) && (this.#differing().has(name) || !fs.existsSync(file))) {
      this.preload([name, ...[...this.#differing()].filter((each) => /\.(?:[cm]?[jt]sx?|json|proto)$/.test(each))]);
    }
    const loaded = this.#loaded.get(name);
    if (loaded) return loaded;
    if (!this.has(name)) throw Object.assign(new Error(`${name} is not in git`), { code: "ENOENT" });
    return this.#disk.read(name);
  }

  /** Takes these files from git itself, with one process for them all. */
  preload(names: readonly string[]): void {
    const wanted = [...new Set(names)].filter((name) => this.#blobs.has(name) && !this.#loaded.has(name));
    if (wanted.length === 0) return;
    const output = git(this.#root, ["cat-file", "--batch"], {
      input: wanted.map((name) => `${this.#blobs.get(name)?.hash ?? ""}\n`).join(""),
    });
    let at = 0;
    for (const name of wanted) {
      const start = output.indexOf("\n", at) + 1;
      const size = /^\w+ blob (\d+)/.exec(output.toString("latin1", at, start))?.[1];
      if (size !== undefined) this.#loaded.set(name, output.subarray(start, start + Number(size)));
      at = size === undefined ? start : start + Number(size) + 1;
    }
  }

  /** Replaces a file's content in the index. Throws if that is no longer what was read, or would settle a conflict. */
  stage(name: string, bytes: Buffer): void {
    const [now] = gitRecords(this.#root, ["--literal-pathspecs", "ls-files", "-z", "--stage", "--", name]);
    if (!now?.includes(` ${this.#blobs.get(name)?.hash ?? ""} 0\t`)) throw new Error("it changed during the check");
    const hash = git(this.#root, ["hash-object", "-w", "--no-filters", "--stdin"], { input: bytes }).toString().trim();
    const prefix = git(this.#root, ["rev-parse", "--show-prefix"]).toString().replace(/\n$/, "");
    const input = `${this.#blobs.get(name)?.mode ?? "100644"} ${hash}\t${prefix}${name}\0`;
    for (const index of [undefined, ...indexBehindPartialCommit()])
      git(this.#root, ["update-index", "-z", "--index-info"], { input, index });
    this.#loaded.set(name, bytes);
    this.#blobs.set(name, { mode: this.#blobs.get(name)?.mode ?? "100644", hash });
  }
}

/** `git commit FILE` gives hooks a temporary index. The one that stays afterwards waits beside it, and needs the fix too. */
function indexBehindPartialCommit(): string[] {
  const given = process.env.GIT_INDEX_FILE ?? "";
  const lasting = path.join(path.dirname(given), "index.lock");
  return /^next-index-.*\.lock$/.test(path.basename(given)) && fs.existsSync(lasting) ? [lasting] : [];
}
