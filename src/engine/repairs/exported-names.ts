import { exportsIn } from "../../models/values/modules.js";
import { isScript, isTypeScript } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { resolveImport } from "../../source/project/resolve.js";
import { readSource, type Source, sourceAt } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { isType } from "../../source/syntax/exports.js";
import { is, type Node } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";

/** The compiler may erase a name that is `unsure`: a `const enum`, or one from a package. */
type Kind = "type" | "value" | "unsure";

/** What an `export *` gives. */
export interface Listing {
  names: Map<string, Kind>;
  /** False where another file may add names, or take the place of one behind the star. */
  isComplete: boolean;
  /** Whether loading the files behind the star runs any code. */
  runsCode: boolean;
}

/** Nothing unless every name is known: a package, CommonJS or a cycle could hide some. */
export function listingOf(importer: Source, specifier: string, chain = [importer.name]): Listing | undefined {
  const source = moduleAt(importer, specifier);
  if (!source || chain.includes(source.name) || !listsItsExports(source)) return undefined;
  const { named, stars } = source.derive(exportsIn);
  const names: Listing["names"] = new Map();
  const listing = { names, isComplete: standsAlone(source), runsCode: !source.tree.program.body.every(isInert) };
  for (const star of stars) {
    const inner = listingOf(source, star.source.value, [...chain, source.name]);
    if (!inner || [...inner.names.keys()].some((name) => names.has(name))) return undefined;
    for (const [name, kind] of inner.names) names.set(name, star.exportKind === "type" ? "type" : kind);
    listing.isComplete &&= inner.isComplete;
    listing.runsCode ||= inner.runsCode && star.exportKind !== "type";
  }
  for (const name of named.keys()) if (name !== "default") names.set(name, kindOf(source, name, 0));
  return listing;
}

/** A star is judged by what lies behind it. */
function isInert(statement: Node): boolean {
  if (is(statement, "ImportDeclaration")) return statement.importKind === "type";
  if (is(statement, "ExportAllDeclaration")) return !statement.exported;
  return isType(statement) || (is(statement, "ExportNamedDeclaration") && !statement.declaration && !statement.source);
}

/** An ES module whose `export` keywords tell all. A declaration file exports without them, and JSDoc exports types. */
function listsItsExports(source: Source): boolean {
  const { project, name, text, tree } = source;
  const { whole, isCommonJs } = source.derive(exportsIn);
  if (whole || isCommonJs || !isScript(name) || tree.all("TSImportEqualsDeclaration").length > 0) return false;
  if (isTypeScript(name)) return !/\.d\.(?:\w+\.)?[cm]?ts$/.test(name);
  return !/@(?:typedef|callback)\b/.test(text) && !project.files.has(name.replace(/\.([cm]?)jsx?$/, ".d.$1ts"));
}

function standsAlone({ project, name }: Source): boolean {
  return (
    !project.derive(augmentedFiles).has(name) && !project.derive(stemsWithVariants).has(name.replace(/\.\w+$/, ""))
  );
}

const augmentedBy = summary("augmented", (project, name) =>
  Array.from(readSource(project, name)?.text.matchAll(/\bdeclare\s+module\s*["']([^"'\n]+)["']/g) ?? []).flatMap(
    ([, specifier = ""]) => resolveImport(project, name, specifier).name ?? [],
  ),
);

/** The files that a `declare module "./a"` adds names to. */
function augmentedFiles(project: Project): Set<string> {
  return new Set(project.files.names().flatMap((name) => (isTypeScript(name) ? augmentedBy(project, name) : [])));
}

/** A bundler picks `a.ios.ts` for `./a`, with no setting that says so. */
const PLATFORM = /\.(?:ios|android|native|web|windows|macos|tv|browser|node|electron)\.[cm]?[jt]sx?$/;

function stemsWithVariants({ files }: Project): Set<string> {
  return new Set(files.names().flatMap((name) => (PLATFORM.test(name) ? name.replace(PLATFORM, "") : [])));
}

function moduleAt(importer: Source, specifier: string): Source | undefined {
  const { name, exists } = resolveImport(importer.project, importer.name, specifier);
  const source = exists ? sourceAt(importer.project, name ?? "") : undefined;
  return source?.parses ? source : undefined;
}

function kindOf(source: Source | undefined, name: string, depth: number): Kind {
  if (!source || depth > 20) return "unsure";
  const { named, stars } = source.derive(exportsIn);
  const entry = named.get(name);
  const beyond = (specifier: string, inner: string): Kind => kindOf(moduleAt(source, specifier), inner, depth + 1);
  if (!entry) return stars.map((star) => beyond(star.source.value, name)).find((kind) => kind !== "unsure") ?? "unsure";
  if (entry.typeOnly) return "type";
  if ("from" in entry) return entry.name === undefined ? "value" : beyond(entry.from, entry.name);
  const declared: Node | undefined = is(entry.node, "Identifier")
    ? (bindingOf(entry.node) ?? bindingOf(entry.node, "type"))?.node
    : entry.node;
  if (!declared || (is(declared, "TSEnumDeclaration") && declared.const)) return "unsure";
  if (!is(declared.parent, "ImportDeclaration")) return isType(declared) ? "type" : "value";
  if (declared.parent.importKind === "type" || (is(declared, "ImportSpecifier") && declared.importKind === "type"))
    return "type";
  return is(declared, "ImportSpecifier") && is(declared.imported, "Identifier")
    ? beyond(declared.parent.source.value, declared.imported.name)
    : "unsure";
}
