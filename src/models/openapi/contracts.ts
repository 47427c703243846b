import { FormatFault } from "../../source/project/format-fault.js";
import { anyGlob } from "../../source/project/globs.js";
import { isFixture } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { readSource, type Source, sourceAt } from "../../source/project/source.js";
import { Document, isData, mayBeDocument } from "./document.js";
import { type Contract, contractOf } from "./routes.js";

const FILE_REFERENCE = /\$ref["']?\s*:\s*["']?[^#"'\s]/;

function sniff(project: Project, name: string): "whole" | "split" | undefined {
  const source = readSource(project, name);
  if (!source || !mayBeDocument(source)) return undefined;
  return FILE_REFERENCE.test(source.text) ? "split" : "whole";
}

function allDocuments(project: Project): string[] {
  return project.files.names().filter((name) => isData(name) && !isFixture(name) && project.deriveFrom(name, sniff));
}

/** The files that look like OpenAPI documents. `unsaved` are some that may not look so on disk. */
export function documentNames(project: Project, globs: readonly string[] = ["**"], unsaved: string[] = []): string[] {
  return [...new Set([...project.derive(allDocuments), ...unsaved])].filter(anyGlob(globs));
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

const storedContracts = (): Map<string, ReturnType<typeof read>> => new Map();

/** A document as it is stored, or what is wrong with it. */
export function contractAt(project: Project, name: string): Contract | FormatFault | undefined {
  const stored = project.derive(storedContracts);
  if (!stored.has(name)) stored.set(name, read(project, name));
  return stored.get(name);
}

/** The documents that a file is, or is a part of, with that file as it is being linted. Throws a `FormatFault`. */
export function contractsAround(source: Source): Contract[] {
  const { project, name, text } = source;
  if (isFixture(name)) return [];
  const holds = (root: string): boolean => {
    const contract = project.deriveFrom(root, sniff) === "split" ? contractAt(project, root) : undefined;
    return contract !== undefined && !(contract instanceof FormatFault) && contract.document.files.has(name);
  };
  const roots = mayBeDocument(source) ? [name] : project.derive(allDocuments).filter(holds);
  return roots.flatMap((root) => {
    const contract = sourceAt(project, name)?.text === text ? contractAt(project, root) : read(project, root, source);
    if (!(contract instanceof FormatFault)) return contract ?? [];
    throw root === name ? contract : new FormatFault(contract.message);
  });
}
