import { isScript } from "../source/project/names.js";
import { type Config, DEFAULT_FILES, type FileMatcher } from "./flat-config.js";

/** A pattern such as `src/**` narrows a config, and brings no file to ESLint. */
const UNIVERSAL = /^\*$|^!|\/\*{1,2}$/;

/**
 * Tells which files a group of configs brings to ESLint. Their globs are relative to a folder that only ESLint knows,
 * so ESLint does the matching: it tries configs in order, and `probes`, placed first, note what matched and then
 * ignore the file. Function matchers in later configs may then call `includes`.
 */
export class Claims {
  readonly probes: Config[];
  #claimed: string | undefined;

  constructor(name: string, configs: readonly Config[]) {
    const reset = (): boolean => {
      this.#claimed = undefined;
      return false;
    };
    const note = (file: string): boolean => {
      this.#claimed = file;
      return true;
    };
    const probes = configs.map(({ basePath, files = [DEFAULT_FILES], ignores = [] }) => ({
      name,
      ...(basePath !== undefined && { basePath }),
      files: files.map((entry) =>
        [entry]
          .flat()
          .filter((matcher) => matcher !== isScript)
          .every(isUniversal)
          ? [...[entry].flat(), DEFAULT_FILES]
          : entry,
      ),
      ignores: [...ignores, note],
    }));
    this.probes = probes.length > 0 ? [{ name, files: [reset] }, ...probes] : [];
  }

  includes(file: string): boolean {
    return this.#claimed === file;
  }
}

function isUniversal(matcher: FileMatcher): boolean {
  return typeof matcher === "string" && UNIVERSAL.test(matcher);
}
