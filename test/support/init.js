import { Workspace } from "./workspace.js";

/** As many as it takes for a habit to block. */
export const NAMES = ["cash-box", "day-book", "pay-slip", "tax-code", "time-card", "year-end"];

export const each = (make, names = NAMES) => Object.assign({}, ...names.map(make));

export function init(files, ...args) {
  const workspace = new Workspace({ "eslint.config.mjs": null, ...files });
  return { workspace, ...workspace.constitution(["init", ...args]) };
}
