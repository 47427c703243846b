/** A project's files, as rules and models see them. */
export interface Files {
  /** Folders whose contents could not be listed. */
  readonly unreadable: ReadonlySet<string>;
  /** The submodules, worktrees and clones that were met, and left out. */
  readonly nested: ReadonlySet<string>;
  /** Every file that an article could cover, sorted. */
  names(): readonly string[];
  /** Whether a name, which need not exist yet, is outside every scope. */
  excludes(name: string): boolean;
  has(name: string): boolean;
  /** Whether git holds a merge conflict for it. */
  isUnmerged(name: string): boolean;
  /** Throws when the file cannot be read. Of a large file that is binary or past the limit, it may give only enough to tell so. */
  read(name: string): Buffer;
}

/** Where a project's files come from. */
export interface Store extends Files {
  /** The same state of the files, from another folder. */
  at(root: string): Store;
  /** A name as `names` would list it: past links to folders, and in the letter case that the disk has. */
  listedNameOf(name: string): string;
  /** Changes whenever a file's contents do. Nothing where that cannot be told. */
  stampOf(name: string): string | undefined;
  /** Looks at the disk again, and says whether anything has changed. Only a store that outlives edits has it. */
  readonly refresh?: () => boolean;
}

/** Installed packages, and git's own files. */
export function isDependency(name: string): boolean {
  return /(?:^|\/)(?:node_modules|\.git)(?:\/|$)/.test(name);
}
