import { baseOf, folderOf, isScript, joinName } from "./names.js";
import type { Project } from "./project.js";
import { readSource } from "./source.js";
import { summary } from "./summaries.js";

const CONFIGS = ["nuxt", "nitro"].flatMap((tool) =>
  ["ts", "js", "mjs"].map((extension) => `${tool}.config.${extension}`),
);
const FOLDERS = ["server/utils/", "src/server/utils/", "shared/utils/"];
const EXPORT = /\bexport\s+(?:async\s+)?(?:function\*?|const|let|class)\s+([\w$]+)|\bexport\s*\{([^}]*)\}/g;

/** By name, the files whose exports Nitro gives to a server's code with no import: those of its `utils` folders. */
export function autoImportsAt(project: Project, name: string): Readonly<Record<string, string>> {
  const roots = project.derive(rootsIn);
  const root = roots.length > 0 ? roots.findLast((each) => name.startsWith(joinName(each, ""))) : undefined;
  const isServerCode = root !== undefined && (`/${name}`.includes("/server/") || !hasNuxt(project, root));
  return isServerCode ? exportsBelow(project, joinName(root, "package.json")) : {};
}

const rootsOf = summary("nitro roots", ({ files }) =>
  files
    .names()
    .flatMap((name) => (CONFIGS.includes(baseOf(name)) ? folderOf(name) : []))
    .sort(),
);

const rootsIn = (project: Project): string[] => rootsOf(project);

function hasNuxt(project: Project, root: string): boolean {
  return CONFIGS.some((base) => base.startsWith("nuxt") && project.files.has(joinName(root, base)));
}

const exportsBelow = summary("auto-imports", (project, manifest): Record<string, string> => {
  const root = folderOf(manifest);
  const folders = [...FOLDERS, ...(hasNuxt(project, root) ? [] : ["utils/", "src/utils/"])].map((each) =>
    joinName(root, each),
  );
  const files = project.files
    .names()
    .filter((name) => isScript(name) && folders.some((folder) => name.startsWith(folder)));
  const namesIn = (file: string): string[] =>
    Array.from(readSource(project, file)?.text.matchAll(EXPORT) ?? [], ([, one, list = ""]) =>
      one === undefined ? (list.match(/[\w$]+(?=\s*(?:,|$))/g) ?? []) : one,
    ).flat();
  return Object.fromEntries(files.flatMap((file) => namesIn(file).map((name) => [name, file])));
});
