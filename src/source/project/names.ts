import path from "node:path";

/** A file's name in a project is its path from the root, with `/`. A file outside the root has none. */
export function nameIn(root: string, file: string): string | undefined {
  const isPlainlyBelow = path.sep === "/" && file.startsWith(`${root}/`) && !/\/\.{0,2}(?:\/|$)/.test(file);
  if (isPlainlyBelow) return file.slice(root.length + 1);
  const relative = path.relative(root, file);
  const isOutside = relative === ".." || relative.startsWith(`..${path.sep}`) || path.isAbsolute(relative);
  return isOutside ? undefined : relative.replaceAll(path.sep, "/");
}

/** "" for the root. */
export function folderOf(name: string): string {
  return name.slice(0, Math.max(name.lastIndexOf("/"), 0));
}

export function baseOf(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

/** The folders above a name, nearest first, ending with the root. */
export function foldersAbove(name: string): string[] {
  return name === "" ? [] : [folderOf(name), ...foldersAbove(folderOf(name))];
}

export function joinName(folder: string, base: string): string {
  return folder === "" ? base : `${folder}/${base}`;
}

export const SCRIPT_GLOB = "**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}";

/** Scripts, and the files that hold one. */
export const WITH_SCRIPT_GLOB = SCRIPT_GLOB.replace("}", ",vue,svelte,astro,mdx}");

export function isScript(name: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(name);
}

export function isTypeScript(name: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(name);
}

/** A script, or a component or page with one inside. */
export function hasScript(name: string): boolean {
  return isScript(name) || /\.(?:vue|svelte|astro|mdx)$/.test(name);
}

export function extensionOf(name: string): string {
  return /(?<=.)\.[^.]+$/.exec(baseOf(name))?.[0] ?? "";
}
