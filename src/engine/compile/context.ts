import { braceExpand } from "minimatch";
import type { Fields, Settings } from "../../constitution/article.js";
import { isPackFile } from "../../constitution/bases.js";
import { lazy } from "../../package.js";
import { scopeFilter } from "../../source/project/globs.js";
import { extensionOf, SCRIPT_GLOB } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import type { Catalog } from "../create-rule.js";

export interface Environment {
  project: Project;
  settings: Settings;
  catalog: Catalog;
  /** Whether anyone will see suggestions. Working out a built-in one costs a parse. */
  suggests?: boolean;
}

/** What compiling one article may ask about. */
export interface Context extends Environment {
  /** The grammar or a bundled pack wrote these keys, so they need no dry run. */
  isTrusted?: boolean;
  /** The file extensions that the scope's globs spell out. */
  namedExtensions: string[];
  /** Those, and the extensions of the files that its other globs take. */
  extensions: () => Set<string>;
}

export function contextFor(fields: Fields, environment: Environment): Context {
  const { scope, exclude } = fields;
  const isTrusted = [
    fields.code ?? fields.use ?? fields.selector,
    ...(fields.constraints ? [fields.constraints] : []),
    ...(fields.options ? [fields.options] : []),
  ].every((each) => isPackFile(each?.file ?? ""));
  const globs = (scope?.value ?? [SCRIPT_GLOB]).filter((glob) => !glob.startsWith("!"));
  const endings = globs.flatMap((glob) => braceExpand(glob)).map((glob) => /[^/](\.[a-z]+)$/.exec(glob)?.[1]);
  const namedExtensions = endings.filter((ending) => ending !== undefined);
  const extensions = lazy(() => {
    const takes = scopeFilter(scope?.value ?? [], exclude?.value ?? [], SCRIPT_GLOB);
    const present = endings.includes(undefined) ? environment.project.files.names().filter(takes).map(extensionOf) : [];
    return new Set([...namedExtensions, ...present]);
  });
  return { ...environment, namedExtensions, extensions, isTrusted };
}
