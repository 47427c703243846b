import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ignore from "ignore";
import type { Ignore } from "ignore";
import { lazy } from "../../package.js";
import { decode } from "../text/encoding.js";
import { git, gitRecords, repositoryOf, unlessGitFails } from "./git.js";
import { baseOf, folderOf, foldersAbove, nameIn } from "./names.js";
import { statOf, Watch } from "./watch.js";

/** Tells what is left out below a root. A folder's name is given with a slash at its end. */
export interface Ignoring {
  /** Those of the names that are ignored. `isBulk` says that most of the project will be asked about. */
  among(names: readonly string[], isBulk: boolean): ReadonlySet<string>;
  /** Whether a folder is a submodule, a worktree or a clone, whose files are another repository's. */
  isCheckout(folder: string): boolean;
}

/** Git's own answers where there is a repository. `watch` is told of the files that they depend on. */
export function ignoringAt(root: string, watch: Watch | undefined): Ignoring {
  const [top, byFiles] = [repositoryOf(root), byIgnoreFiles(root, watch)];
  // A project inside an ignored folder would have no files at all, so it stands on its own.
  if (top === undefined || (top !== root && unlessGitFails(() => ignoredByGit(root, ["."]).has(".")))) return byFiles;
  return askingGit(root, top, watch, byFiles);
}

function askingGit(root: string, top: string, watch: Watch | undefined, fallback: Ignoring): Ignoring {
  const listed = lazy(() => {
    const names = new Set(gitRecords(root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]));
    for (const name of names) if (name.includes("/")) names.add(`${folderOf(name.replace(/\/$/, ""))}/`);
    return names;
  });
  if (watch) for (const file of filesBehindIgnores(root, top)) watch.note(file);
  return {
    among(names, isBulk) {
      if (watch)
        for (const folder of new Set(names.flatMap(foldersAbove))) watch.note(path.join(root, folder, ".gitignore"));
      // Git may be missing, may distrust the folder's owner, and refuses a path that leads through a link.
      const asked = unlessGitFails(() =>
        ignoredByGit(root, isBulk ? names.filter((name) => !listed().has(name)) : names),
      );
      return asked ?? fallback.among(names, isBulk);
    },
    isCheckout: (folder) => fs.existsSync(path.join(root, folder, ".git")),
  };
}

function ignoredByGit(root: string, names: readonly string[]): Set<string> {
  if (names.length === 0) return new Set();
  // `./` keeps a leading colon from being read as magic. A folder is on the disk, and with a slash `a/*` would match it.
  const asked = new Map(names.map((name) => [name === "." ? name : `./${name.replace(/\/$/, "")}`, name]));
  const output = git(root, ["check-ignore", "-z", "--stdin"], {
    input: [...asked.keys()].join("\0"),
    mayFindNothing: true,
  });
  return new Set(
    output
      .toString()
      .split("\0")
      .flatMap((each) => asked.get(each) ?? []),
  );
}

function filesBehindIgnores(root: string, top: string): string[] {
  const ask = (...args: string[]): string[] =>
    unlessGitFails(() => git(root, args).toString().trim().split("\n")) ?? [];
  const standard = path.join(process.env.XDG_CONFIG_HOME ?? path.join(os.homedir(), ".config"), "git", "ignore");
  return [
    ...ask("rev-parse", "--git-path", "index", "--git-path", "info/exclude"),
    ...ask("config", "--path", "core.excludesFile"),
    ...foldersAbove(nameIn(top, root) ?? "").map((folder) => path.join(top, folder, ".gitignore")),
    standard,
  ].map((file) => path.resolve(root, file));
}

function patternsOf(...parts: (Ignore | string)[]): Ignore {
  return parts.reduce<Ignore>((all, part) => all.add(part), ignore({ ignorecase: false, allowRelativePaths: true }));
}

/** With no repository, the `.gitignore` files below the root still say what is not the project's. */
function byIgnoreFiles(root: string, watch: Watch | undefined): Ignoring {
  const patterns = new Map<string, Ignore | undefined>();
  const patternsIn = (folder: string): Ignore | undefined => {
    if (!patterns.has(folder)) {
      const file = path.join(root, folder, ".gitignore");
      watch?.note(file);
      const text = statOf(file)?.isFile() ? decode(fs.readFileSync(file)).text : undefined;
      patterns.set(folder, text ? patternsOf(text) : undefined);
    }
    return patterns.get(folder);
  };
  // The nearest file that mentions a path decides.
  const isIgnored = (name: string): boolean => {
    const bare = name.replace(/\/$/, "");
    if (/^\.+$/.test(baseOf(bare))) return false;
    if (bare.includes("/") && isIgnoredFolder(folderOf(bare))) return true;
    for (const folder of foldersAbove(bare)) {
      const relative = name.slice(folder === "" ? 0 : folder.length + 1);
      const own = patternsIn(folder);
      // The folders above it are not ignored, whatever this one file says of them.
      const above = foldersAbove(relative.replace(/\/$/, ""))
        .slice(0, -1)
        .map((each) => `!/${each}/`);
      const verdict = own?.ignores(relative) ? patternsOf(own, ...above).test(relative) : own?.test(relative);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  };
  const folders = new Map<string, boolean>();
  const isIgnoredFolder = (folder: string): boolean => {
    if (!folders.has(folder)) folders.set(folder, isIgnored(`${folder}/`));
    return folders.get(folder) === true;
  };
  return { among: (names) => new Set(names.filter(isIgnored)), isCheckout: () => false };
}
