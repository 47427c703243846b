import { documentNames } from "../../models/openapi/contracts.js";
import { isVendored } from "../../source/project/foreign-code.js";
import type { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { isNotOwn } from "./codebase.js";
import type { Proposal } from "./measure-habit.js";

/** Whether an article leaves a file out, as nobody mends it where it lies. A secret in a build is still the team's own. */
export function isLeftOut(project: Project, { keys }: Proposal, file: string): boolean {
  return keys.use === "no-hardcoded-secrets" ? isVendored(project, file) : isCopy(project, file);
}

/** The OpenAPI documents that are generated or vendored. */
export function contractCopiesIn(project: Project): string[] {
  return documentNames(project).filter((name) => /(?:^|\/)generated\//.test(name) || isCopy(project, name));
}

function isCopy(project: Project, name: string): boolean {
  const source = readSource(project, name);
  return source !== undefined && isNotOwn(source);
}
