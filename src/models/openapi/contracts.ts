import { FormatFault } from "../../source/project/format-fault.js";
import { anyGlob } from "../../source/project/globs.js";
import { isForTests } from "../../source/project/roles.js";
import type { Project } from "../../source/project/project.js";
import { readSource, type Source, sourceAt } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { Document, isData, mayBeDocument } from "./document.js";
import { type Contract, contractOf } from "./routes.js";

const FILE_REFERENCE = /\$ref["']?\s*:\s*["']?[^#"'\s]/;

const formOf = summary("documents", (project, name): "whole" | "split" | "none" => {
  const source = readSource(project, name);
  if (!source || !mayBeDocument(source)) return "none";
  return FILE_REFERENCE.test(source.text) ? "split" : "whole";
});

const allDocuments = summary("all-documents", (project) =>
  project.files.names().filter((name) => isData(name) && !isForTests(name) && formOf(project, name) !== "none"),
);

/** The files that look like OpenAPI documents. `unsaved` are some that may not look so on disk. */
export function documentNames(project: Project, globs: readonly string[] = ["**"], unsaved: string[] = []): string[] {
  return [...new Set([...allDocuments(project), ...unsaved])].filter(anyGlob(globs));
}

function read(project: Project, name: string, edited?: Source): Contract | FormatFault | undefined {
  const open = (each: string): Source | undefined => (each === edited?.name ? edited : sourceAt(project, each));
  try {
    const source = open(name);
    const document = source && Document.read(source, open);
    return document && contractOf(document);
  } catch (error) {
    if (error instanceof FormatFault) return error;
    throw error;
  }
}

/** A document as it is stored, or what is wrong with it. */
export function contractAt(project: Project, name: string): Contract | FormatFault | undefined {
  return project.deriveModel(read, name);
}

/** The documents that a file is, or is a part of, with that file as it is being linted. Throws a `FormatFault`. */
export function contractsAround(source: Source): Contract[] {
  const { project, name } = source;
  if (isForTests(name)) return [];
  const holds = (root: string): boolean => {
    const contract = formOf(project, root) === "split" ? contractAt(project, root) : undefined;
    return contract !== undefined && !(contract instanceof FormatFault) && contract.document.files.has(name);
  };
  const roots = mayBeDocument(source) ? [name] : allDocuments(project).filter(holds);
  return roots.flatMap((root) => {
    const contract = source.isStored ? contractAt(project, root) : read(project, root, source);
    if (!(contract instanceof FormatFault)) return contract ?? [];
    throw root === name ? contract : new FormatFault(contract.message);
  });
}
