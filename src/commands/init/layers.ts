import { folderOf, joinName } from "../../source/project/names.js";
import { words } from "../../source/text/phrases.js";
import type { Area } from "./codebase.js";

/** A folder, or a suffix such as `.service`, that is named for a role. Folders named for a feature make no layers. */
export interface Layer {
  label: string;
  role: string;
  /** As a sentence would name it. */
  path: string;
  /** For a scope. */
  glob: string;
}

const ROLES = words(`
  route router controller handler resolver page view screen component ui hook store context middleware service usecase
  use-case application domain core adapter infrastructure infra provider integration client gateway api repository repo dao
  query data persistence db database model entity schema util helper lib shared common config`);

function roleOf(word: string): string | undefined {
  const singular = word.toLowerCase().replace(/ies$/, "y").replace(/s$/, "");
  return ROLES.has(singular) ? singular : undefined;
}

export function layerOf(name: string, { folder: home }: Area): Layer | undefined {
  const folders = folderOf(name).slice(home.length).split("/").filter(Boolean);
  const suffix = /\.(\w+)\.\w+$/.exec(name)?.[1] ?? "";
  const roles = folders.map(roleOf);
  // `api/` and `lib/` often only hold the real layers.
  const index = roles.findIndex(
    (role, at) =>
      role &&
      !(/^(?:api|lib|core|database|client)$/.test(role) && (roleOf(suffix) ?? roles.slice(at + 1).some(Boolean))),
  );
  const role = roles[index];
  if (role) {
    const path = joinName(home, `${folders.slice(0, index + 1).join("/")}/`);
    return /^[\w./-]+$/.test(path) ? { label: path, role, path, glob: `${path}**/*.{js,jsx,ts,tsx}` } : undefined;
  }
  const bySuffix = roleOf(suffix);
  return bySuffix
    ? {
        label: `*.${suffix} files`,
        role: bySuffix,
        path: `*.${suffix}.*`,
        glob: joinName(home, `**/*.${suffix}.{js,ts}`),
      }
    : undefined;
}
