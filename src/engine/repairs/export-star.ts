import { exportsIn } from "../../models/values/modules.js";
import { isScript, isTypeScript } from "../../source/project/names.js";
import { resolveImport } from "../../source/project/resolve.js";
import { type Source, sourceAt } from "../../source/project/source.js";
import { compilerOptionsFor } from "../../source/project/tsconfig.js";
import { isType } from "../../source/syntax/exports.js";
import { is, type Node, type Of } from "../../source/syntax/nodes.js";
import { bindingOf } from "../../source/syntax/scope.js";
import { lineBreakOf } from "../../source/text/lines.js";
import { offer, type Remedy, type Repair } from "./repair.js";

/** Exported names, and whether each is only a type. */
type Names = Map<string, boolean>;

const LINE_WIDTH = 80;

/** `export * from "./a"` becomes the names that it exports. */
export const exportStar: Repair = {
  mentions: /\*/,
  mayApply: ({ text }) => /\bexport\s*(?:type\s*)?[*/]/.test(text),
  sitesIn: (source) =>
    source.derive(exportsIn).stars.map((star) => {
      const at = source.text.indexOf("*", star.range[0]);
      return { target: [at, at + 1], bounds: star.range, remedy: () => spellOut(star, at, source) };
    }),
};

function spellOut(star: Of<"ExportAllDeclaration">, at: number, source: Source): Remedy | undefined {
  const { named, stars } = source.derive(exportsIn);
  const through = (each: typeof star): Names | undefined => namesFrom(source, each.source.value, [source.name]);
  const names = [...(through(star) ?? [])].filter(([name]) => !named.has(name));
  // A name that two stars give is ambiguous, and would be exported twice once both are spelled out.
  const isShared = stars.some((other) => other !== star && names.some(([name]) => through(other)?.has(name)));
  const needsTypes = names.some(([, typeOnly]) => typeOnly) && !isTypeScript(source.name);
  if (names.length === 0 || isShared || needsTypes || /\/[*/]/.test(source.text.slice(star.range[0], at + 1)))
    return undefined;

  const items = names.map(
    ([name, typeOnly]) =>
      (typeOnly && star.exportKind !== "type" ? "type " : "") +
      (/^[\p{ID_Continue}$]+$/u.test(name) ? name : JSON.stringify(name)),
  );
  const lineBreak = lineBreakOf(source.text);
  const fits = items.join(", ").length + source.textOf(star).length + 3 <= LINE_WIDTH;
  const text = fits
    ? `{ ${items.join(", ")} }`
    : `{${items.map((item) => `${lineBreak}  ${item},`).join("")}${lineBreak}}`;
  // With such a setting, each platform has its own file behind the specifier.
  const isOneFile = !compilerOptionsFor(source.project, source.name).moduleSuffixes;
  return offer({ range: [at, at + 1], text, description: "List the exported names." }, isOneFile);
}

/** Nothing unless every name is known: a package, CommonJS or a cycle could hide some. */
function namesFrom(importer: Source, specifier: string, chain: readonly string[]): Names | undefined {
  const source = moduleAt(importer, specifier);
  if (!source || chain.includes(source.name) || !listsItsExports(source)) return undefined;
  const { named, stars } = source.derive(exportsIn);
  const names: Names = new Map();
  for (const star of stars) {
    const inner = namesFrom(source, star.source.value, [...chain, source.name]);
    if (!inner || [...inner.keys()].some((name) => names.has(name))) return undefined;
    for (const [name, typeOnly] of inner) names.set(name, typeOnly || star.exportKind === "type");
  }
  for (const name of named.keys()) if (name !== "default") names.set(name, isOnlyType(source, name, 0));
  return names;
}

/** An ES module whose `export` keywords tell all. A declaration file exports without them, and JSDoc exports types. */
function listsItsExports(source: Source): boolean {
  const { project, name, text, tree } = source;
  const { whole, isCommonJs } = source.derive(exportsIn);
  if (whole || isCommonJs || !isScript(name) || tree.all("TSImportEqualsDeclaration").length > 0) return false;
  if (isTypeScript(name)) return !/\.d\.(?:\w+\.)?[cm]?ts$/.test(name);
  return !/@(?:typedef|callback)\b/.test(text) && !project.files.has(name.replace(/\.([cm]?)jsx?$/, ".d.$1ts"));
}

function moduleAt(importer: Source, specifier: string): Source | undefined {
  const { name, exists } = resolveImport(importer.project, importer.name, specifier);
  const source = exists ? sourceAt(importer.project, name ?? "") : undefined;
  return source?.parses ? source : undefined;
}

function isOnlyType(source: Source | undefined, name: string, depth: number): boolean {
  if (!source || depth > 20) return false;
  const { named, stars } = source.derive(exportsIn);
  const entry = named.get(name);
  const beyond = (specifier: string, inner: string | undefined): boolean =>
    inner !== undefined && isOnlyType(moduleAt(source, specifier), inner, depth + 1);
  if (!entry) return stars.some((star) => beyond(star.source.value, name));
  if (entry.typeOnly) return true;
  if ("from" in entry) return beyond(entry.from, entry.name);
  const declared: Node | undefined = is(entry.node, "Identifier")
    ? (bindingOf(entry.node) ?? bindingOf(entry.node, "type"))?.node
    : entry.node;
  if (!is(declared?.parent, "ImportDeclaration")) return isType(declared);
  if (declared.parent.importKind === "type" || (is(declared, "ImportSpecifier") && declared.importKind === "type"))
    return true;
  return (
    is(declared, "ImportSpecifier") &&
    is(declared.imported, "Identifier") &&
    beyond(declared.parent.source.value, declared.imported.name)
  );
}
