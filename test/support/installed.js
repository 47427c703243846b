import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const CHECKOUT = path.resolve(import.meta.dirname, "../..");
export const MAJORS = [9, 10];

/** Fills a new `node_modules` with links to the built package, one major of ESLint, and all else that the checkout has. */
export function linkModules(folder, major) {
  const installed = path.join(CHECKOUT, "node_modules");
  const links = {
    ...Object.fromEntries(fs.readdirSync(installed).map((name) => [name, path.join(installed, name)])),
    eslint: path.join(installed, major === 9 ? "eslint9" : "eslint"),
    "eslint-plugin-constitution": CHECKOUT,
  };
  fs.mkdirSync(folder);
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(folder, name));
}

/** Vitest's global setup. It makes what all workspaces share: the modules for each major, and an empty repository to copy. */
export default function setup({ provide }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "constitution-shared-"));
  for (const major of MAJORS) linkModules(path.join(folder, String(major)), major);
  execFileSync("git", ["init", "-q", "--template=", "-b", "main", folder]);
  provide("shared", folder);
  return () => fs.rmSync(folder, { recursive: true });
}
