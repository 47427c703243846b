/** Where a project's files come from. */
export interface Store {
  readonly kind: "disk" | "git";
  /** Folders whose contents could not be listed. */
  readonly unreadable: ReadonlySet<string>;
  /** The submodules, worktrees and clones that were met, and left out. */
  readonly nested: ReadonlySet<string>;
  /** The same state of the files, from another folder. */
  at(root: string): Store;
  /** Every file that an article could cover, sorted. */
  names(): readonly string[];
  /** Whether a name, which need not exist yet, is outside every scope. */
  excludes(name: string): boolean;
  has(name: string): boolean;
  /** Changes whenever a file's contents do. Nothing where that cannot be told. */
  stampOf(name: string): string | undefined;
  /** The ignored files and folders that lie among the others. */
  ignored(): string[];
  /** The ignored files that have been read, and the ignored folders that have been listed. */
  touchedOutside(): string[];
  /** Throws when the file cannot be read. */
  read(name: string): Buffer;
  /** The files read before whose contents have changed since the last call, or nothing if nothing at all has. */
  refresh(): string[] | undefined;
}

/** Installed packages, and git's own files. */
export function isDependency(name: string): boolean {
  return /(?:^|\/)(?:node_modules|\.git)(?:\/|$)/.test(name);
}
