import { serverOf } from "../../models/http/server-cache.js";
import { documentNames } from "../../models/openapi/contracts.js";
import { folderOf, joinName } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { isNotOwn } from "./codebase.js";

const VERSION = /v?\d+(?:\.\d+)*(?:-(?:alpha|beta|dev|rc)[.\d]*)?/g;

/**
 * The OpenAPI documents that nobody would edit: those that a tool wrote for routes which are read in the code, and those
 * beside which a later version lies. Each would repeat the same findings.
 */
export function contractCopiesIn(project: Project): string[] {
  const documents = documentNames(project);
  const isWritten = (name: string): boolean => {
    const source = readSource(project, name);
    return source !== undefined && (/(?:^|\/)generated\//.test(name) || isNotOwn(source));
  };
  const generated = documents.length > 0 && serverOf(project).routes.length > 0 ? documents.filter(isWritten) : [];
  const series = groupBy(documents, (name) => name.replace(VERSION, "#"));
  const earlier = [...series.values()].flatMap((names) =>
    names.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true })).slice(0, -1),
  );
  return [...new Set([...generated, ...earlier])];
}

/** One glob for a folder that holds nothing else, so that the next copy is left out too. */
export function globsFor(names: readonly string[], project: Project): string[] {
  return Array.from(groupBy(names, folderOf), ([folder, own]) => {
    const all = project.files.names().filter((name) => name.startsWith(joinName(folder, "")));
    return own.length > 1 && own.length === all.length && folder !== "" ? [`${globFor(folder)}/`] : own.map(globFor);
  }).flat();
}

export function globFor(name: string): string {
  return name.replace(/[!()*?[\]{},\\]/g, "?");
}
