import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const CONFIG_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts"].map((extension) => `eslint.config.${extension}`);

/**
 * The folder of the ESLint config that is being loaded. ESLint does not tell a config where it is, and the working
 * folder is no guide: an editor's may be anywhere, and a monorepo has several configs. Where the stack names no
 * config, as with a shared preset or `-c lint.js`, the nearest one is taken, or else the working folder.
 */
export function configFolder(): string {
  const config = callingFiles().findLast((file) => CONFIG_NAMES.includes(path.basename(file)));
  return config ? path.dirname(config) : (nearestConfig(process.cwd()) ?? process.cwd());
}

export function nearestConfig(folder: string): string | undefined {
  if (CONFIG_NAMES.some((name) => fs.existsSync(path.join(folder, name)))) return folder;
  return path.dirname(folder) === folder ? undefined : nearestConfig(path.dirname(folder));
}

function callingFiles(): string[] {
  const { stackTraceLimit } = Error;
  const prepareStackTrace = Object.getOwnPropertyDescriptor(Error, "prepareStackTrace");
  Error.stackTraceLimit = 30;
  Error.prepareStackTrace = (_error, sites) => sites.map((site) => site.getFileName() ?? "");
  const names = new Error().stack as unknown as string[];
  Object.defineProperty(Error, "prepareStackTrace", prepareStackTrace ?? { value: undefined });
  Error.stackTraceLimit = stackTraceLimit;
  return names
    .map((name) => (name.startsWith("file:") ? fileURLToPath(name) : name))
    .filter((name) => path.isAbsolute(name));
}
