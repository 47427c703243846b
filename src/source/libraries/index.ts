import { braceExpand } from "minimatch";
import { oncePer } from "../../package.js";
import { packageNameOf } from "../project/packages.js";
import { AUTHENTICATION } from "./authentication.js";
import { DATABASES } from "./databases.js";
import { HTTP_CLIENTS } from "./http-clients.js";
import { LOGGERS } from "./loggers.js";
import { MIDDLEWARE } from "./middleware.js";
import type { Role, Row } from "./row.js";
import { SHELLS } from "./shells.js";
import { SQL } from "./sql.js";
import { VALIDATORS } from "./validators.js";
import { VALUES } from "./values.js";
import { EXCHANGES } from "./exchanges.js";

const ROWS: readonly Row[] = [
  ...AUTHENTICATION,
  ...DATABASES,
  ...EXCHANGES,
  ...HTTP_CLIENTS,
  ...LOGGERS,
  ...MIDDLEWARE,
  ...SHELLS,
  ...SQL,
  ...VALIDATORS,
  ...VALUES,
];

const PATH_SYNTAX: Record<string, string> = {
  "**.": String.raw`(?:.*\.)?`,
  ".**": String.raw`(?:[.(].*)?`,
  "**": ".*",
  "*": String.raw`[\w$]*`,
  "{": "(?:",
  "}": ")",
  ",": "|",
};

const patternsOf = oncePer(({ packages, path = "**" }: Row) => {
  const escape = (text: string): string => `\\${text}`;
  const names = packages.trim().replace(/[.]/g, escape).replaceAll("*", ".*").replace(/\s+/g, "|");
  const steps = path.replace(/\*\*\.|\.\*\*|\*\*|[*{},.()$]/g, (token) => PATH_SYNTAX[token] ?? escape(token));
  return { packages: new RegExp(`^(?:${names})$`), path: new RegExp(`^(?:${steps})$`) };
});

const bySpecifier = new Map<string, Row[]>();

/** The rows about an import specifier, or about the package that it lies in. */
export function rowsAbout(specifier: string): readonly Row[] {
  let rows = bySpecifier.get(specifier);
  if (!rows) {
    const names = [specifier, packageNameOf(specifier)];
    rows = ROWS.filter((row) => names.some((name) => patternsOf(row).packages.test(name)));
    bySpecifier.set(specifier, rows);
  }
  return rows;
}

/** The row that gives a role to what an access path reaches. */
export function rowFor(role: Role, specifier: string, path: string): Row | undefined {
  return rowsAbout(specifier).find((row) => row.role === role && patternsOf(row).path.test(path));
}

/** The packages that have a role, as far as the rows spell them out. */
export function packagesThat(role: Role): string[] {
  const names = ROWS.flatMap((row) => (row.role === role ? row.packages.trim().split(/\s+/) : []));
  return [...new Set(names)].filter((name) => !name.includes("*") && name !== "globalThis");
}

/** What people call the libraries that have a role, by package. */
export function namesOfLibraries(role: Role): Record<string, string> {
  const named = ROWS.flatMap((row) => (row.role === role && row.name ? [[mainPackageOf(row), row.name] as const] : []));
  return Object.fromEntries(named);
}

export function mainPackageOf({ packages }: Row): string {
  return packages.trim().split(/\s/, 1).join("");
}

/** The names that a row's paths end in: `exec{,Sync}` has `exec` and `execSync`. */
export function lastNamesOf({ path = "" }: Row): string[] {
  return braceExpand(path).flatMap((each) => /[\w$]+$/.exec(each) ?? []);
}
