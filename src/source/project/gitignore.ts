import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { lazy } from "../../package.js";
import { decode } from "../text/encoding.js";
import { git, gitRecords, repositoryOf, unlessGitFails } from "./git.js";
import { baseOf, folderOf, foldersAbove, joinName, nameIn } from "./names.js";
import type { Watch } from "./watch.js";

/**
 * Tells what git ignores below a root. It reads the patterns itself, because an editor asks about unsaved files on
 * every keystroke. Git is asked only which files are tracked in spite of them.
 */
export class GitIgnore {
  readonly #root: string;
  readonly #watch: Watch;
  readonly #top: string;
  /** The root's name in the repository. */
  readonly #prefix: string;
  readonly #patterns = new Map<string, Ignore | undefined>();
  readonly #folders = new Map<string, boolean>();
  readonly #files = new Map<string, boolean>();
  readonly #tracked = lazy(() => this.#readTracked());

  constructor(root: string, watch: Watch) {
    this.#root = root;
    this.#watch = watch;
    this.#top = repositoryOf(root) ?? root;
    this.#prefix = nameIn(this.#top, root) ?? "";
    // A project inside an ignored folder would have no files at all, so it stands on its own.
    if (this.#isInIgnoredFolder(this.#prefix)) {
      [this.#top, this.#prefix] = [root, ""];
      this.#patterns.clear();
      this.#folders.clear();
    }
  }

  ignoresFile(name: string): boolean {
    let ignored = this.#files.get(name);
    if (ignored === undefined) {
      const full = joinName(this.#prefix, name);
      ignored = (this.#isInIgnoredFolder(folderOf(full)) || this.#matches(full, "")) && !this.#tracked().has(name);
      this.#files.set(name, ignored);
    }
    return ignored;
  }

  ignoresFolder(name: string): boolean {
    return this.#isInIgnoredFolder(joinName(this.#prefix, name)) && !this.#tracked().has(name);
  }

  #isInIgnoredFolder(folder: string): boolean {
    if (folder === "") return false;
    let ignored = this.#folders.get(folder);
    if (ignored === undefined) {
      ignored = this.#isInIgnoredFolder(folderOf(folder)) || this.#matches(folder, "/");
      this.#folders.set(folder, ignored);
    }
    return ignored;
  }

  /** The nearest .gitignore that mentions a path decides. */
  #matches(full: string, suffix: string): boolean {
    if (/^\.+$/.test(baseOf(full))) return false;
    for (const folder of foldersAbove(full)) {
      const verdict = this.#patternsIn(folder)?.test(full.slice(folder === "" ? 0 : folder.length + 1) + suffix);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  }

  #patternsIn(folder: string): Ignore | undefined {
    if (!this.#patterns.has(folder)) {
      const files = [...(folder === "" ? this.#excludeFiles() : []), path.join(this.#top, folder, ".gitignore")];
      const text = files.map((file) => this.#read(file)).join("\n");
      this.#patterns.set(
        folder,
        text.trim() ? ignore({ ignorecase: false, allowRelativePaths: true }).add(text) : undefined,
      );
    }
    return this.#patterns.get(folder);
  }

  #excludeFiles(): string[] {
    if (!fs.existsSync(path.join(this.#top, ".git"))) return [];
    const configured = unlessGitFails(() =>
      git(this.#top, ["config", "--path", "core.excludesFile"]).toString().trim(),
    );
    const standard = path.join(process.env.XDG_CONFIG_HOME ?? path.join(os.homedir(), ".config"), "git", "ignore");
    return [path.resolve(this.#top, configured ?? standard), path.join(this.#top, ".git", "info", "exclude")];
  }

  #read(file: string): string {
    this.#watch.note(file);
    try {
      return fs.existsSync(file) ? decode(fs.readFileSync(file)).text : "";
    } catch {
      return "";
    }
  }

  /** The files that were added by force, and the folders above them. */
  #readTracked(): Set<string> {
    if (!fs.existsSync(path.join(this.#top, ".git"))) return new Set();
    this.#watch.note(path.join(this.#top, ".git", "index"));
    const args = ["ls-files", "-z", "--cached", "--ignored", "--exclude-standard"];
    const names = unlessGitFails(() => gitRecords(this.#root, args)) ?? [];
    return new Set(names.flatMap((name) => [name, ...foldersAbove(name)]));
  }
}
