import { autoImportsAt } from "../../source/project/auto-imports.js";
import { resolveImport } from "../../source/project/resolve.js";
import type { Source } from "../../source/project/source.js";
import { type Exports, exportsOf, textOf } from "../../source/syntax/exports.js";
import { is, type Node } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { packageAtUrl } from "../../source/text/specifiers.js";
import { valueOf } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { memberOf } from "./members.js";
import { external, GLOBAL, UNKNOWN, type Value } from "./value.js";
import { typeNamedBy } from "./variables.js";

const MAX_REEXPORTS = 8;

export const exportsIn = (source: Source): Exports => exportsOf(source.tree);

/** What importing a specifier gives. A file that is missing or does not parse is unknown. */
export function moduleValue(specifier: string | undefined, frame: Frame, by: "import" | "require" = "import"): Value {
  if (specifier === undefined) return UNKNOWN;
  const remote = packageAtUrl(specifier);
  if (remote !== undefined) return external(remote);
  // Nitro's name for all that it imports unasked.
  if (specifier === "#imports") return external(GLOBAL);
  const { name, exists, package: installed } = resolveImport(frame.source.project, frame.source.name, specifier);
  if (!exists) {
    // Prisma writes its client into the project, and the folder is seldom committed.
    if (/generated\/(?:prisma|client)|prisma\/generated/.test(specifier)) return external("@prisma/client");
    return installed !== undefined && name === undefined ? external(specifier.replace(/^node:/, "")) : UNKNOWN;
  }
  const from = frame.module(name ?? "");
  if (!from) return UNKNOWN;
  const { whole, named } = from.source.derive(exportsIn);
  return by === "require" && whole && named.size === 0 ? valueOf(whole, from) : { kind: "module", frame: from };
}

/** The names that a module exports, with those of its `export *`. */
export function exportedNames(frame: Frame, seen = new Set<Frame>()): string[] {
  if (seen.has(frame)) return [];
  const { named, stars } = frame.source.derive(exportsIn);
  const inner = stars.flatMap(({ source }) => {
    const module = moduleValue(source.value, frame);
    return module.kind === "module" ? exportedNames(module.frame, seen.add(frame)) : [];
  });
  return [...new Set([...named.keys(), ...inner.filter((name) => name !== "default")])];
}

export function exportValue(frame: Frame, name: string, seen = new Set<string>()): Value {
  const question = `${frame.source.name}\0${name}`;
  if (seen.has(question)) return UNKNOWN;
  seen.add(question);
  const { named, stars, whole, isCommonJs } = frame.source.derive(exportsIn);
  const entry = named.get(name);
  if (entry && "node" in entry) return entry.typeOnly ? typeNamedBy(entry.node, frame) : valueOf(entry.node, frame);
  const through = (specifier: string, inner: string | undefined): Value => {
    const module = moduleValue(specifier, frame);
    if (inner === undefined) return module;
    return module.kind === "module" ? exportValue(module.frame, inner, seen) : memberOf(module, inner);
  };
  if (entry) return through(entry.from, entry.name);
  if (whole) return name === "default" ? valueOf(whole, frame) : memberOf(valueOf(whole, frame), name);
  if (name === "default") return isCommonJs ? { kind: "module", frame } : UNKNOWN;
  // `export *` of a package would answer for any name, so the project's own files are asked first.
  const values = stars.map(({ source }) => through(source.value, name));
  const isOwn = (index: number): boolean => moduleValue(stars[index]?.source.value, frame).kind === "module";
  return (
    values.find((value, index) => value.kind !== "unknown" && isOwn(index)) ??
    (values.length === 1 ? values[0] : undefined) ??
    UNKNOWN
  );
}

/** The module that a framework takes a name from, where the code does not import it. */
export function autoImportOf(name: string, frame: Frame): Frame | undefined {
  const given = name in globalThis ? {} : autoImportsAt(frame.source.project, frame.source.name);
  return Object.hasOwn(given, name) ? frame.module(given[name] ?? "") : undefined;
}

/** Whether an imported name is gone at run time, because it is marked `type` here or in a re-export on its way. */
export function isImportedAsType(specifier: Node, frame: Frame, depth = 0): boolean {
  const { parent } = specifier;
  if (!is(parent, "ImportDeclaration")) return false;
  if (!is(specifier, "ImportSpecifier")) return parent.importKind === "type";
  const isMarked = parent.importKind === "type" || specifier.importKind === "type";
  return isMarked || isExportedAsType(moduleValue(parent.source.value, frame), textOf(specifier.imported), depth);
}

function isExportedAsType(module: Value, name: string | undefined, depth: number): boolean {
  if (module.kind !== "module" || name === undefined || depth > MAX_REEXPORTS) return false;
  const { frame } = module;
  const { named, stars } = frame.source.derive(exportsIn);
  const entry = named.get(name);
  if (entry?.typeOnly) return true;
  if (entry && "from" in entry) return isExportedAsType(moduleValue(entry.from, frame), entry.name, depth + 1);
  const local = is(entry?.node, "Identifier") ? bindingOf(entry.node, "type") : undefined;
  if (entry) return local !== undefined && isImportedAsType(local.node, frame, depth + 1);
  return stars.some(({ source, exportKind }) => {
    const inner = moduleValue(source.value, frame);
    const hasName = inner.kind === "module" && exportValue(inner.frame, name).kind !== "unknown";
    return hasName && (exportKind === "type" || isExportedAsType(inner, name, depth + 1));
  });
}
