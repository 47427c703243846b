import type { Linter } from "eslint";

/** ESLint takes functions of the absolute path in `files` and `ignores`, though its types do not say so. */
export type FileMatcher = string | ((file: string) => boolean);

export interface Config extends Omit<Linter.Config, "files" | "ignores"> {
  files?: (FileMatcher | FileMatcher[])[];
  ignores?: FileMatcher[];
}

/** The files that ESLint lints with no config at all. */
export const DEFAULT_FILES = "**/*.{js,mjs,cjs}";

export function isLintedByDefault(file: string): boolean {
  return /\.[cm]?js$/.test(file);
}
