import path from "node:path";
import { load } from "../../package.js";
import { loadInstalled } from "./installed.js";

interface Manifest {
  name?: string;
  version: string;
}

/** The oldest ESLint that can load the plugin. */
const OLDEST_HOST = "9.15";
/** The oldest ESLint whose rules an article can use. */
const OLDEST_LINTER = "8.57";

/** What is wrong with the project's ESLint for running one of its rules, if anything is. */
export function lackOfLinter(root: string): string | undefined {
  const version = (loadInstalled(root, "eslint/package.json") as Manifest | undefined)?.version;
  if (version === undefined) return "needs ESLint, which is not installed. Add `eslint` to your devDependencies";
  return isOlder(version, OLDEST_LINTER)
    ? `needs ESLint ${OLDEST_LINTER} or later, and ${version} is installed. Upgrade it`
    : undefined;
}

/**
 * Throws under an ESLint that is too old for the plugin. The one that runs need not be the one that is installed, so
 * this goes by the manifest that each ESLint loads as it starts.
 */
export function refuseOldHost(): void {
  const versions = Object.entries((load as NodeJS.Require).cache)
    .filter(([file]) => path.basename(file) === "package.json")
    .map(([, module]) => module?.exports as Manifest | undefined)
    .flatMap((manifest) => (manifest?.name === "eslint" ? manifest.version : []));
  const [version] = versions;
  if (version !== undefined && versions.every((each) => isOlder(each, OLDEST_HOST))) {
    throw new Error(
      `withConstitution needs ESLint ${OLDEST_HOST} or later, and this is ${version}. Upgrade ESLint, or take withConstitution out of its config and run \`constitution check\`.`,
    );
  }
}

function isOlder(version: string, than: string): boolean {
  return version.localeCompare(than, "en", { numeric: true }) < 0;
}
