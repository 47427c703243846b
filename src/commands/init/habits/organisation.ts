import { exportsIn } from "../../../models/values/modules.js";
import { needsDefaultExport } from "../../../source/project/dictated-names.js";
import { baseOf } from "../../../source/project/names.js";
import { resolveImport } from "../../../source/project/resolve.js";
import { importsOf } from "../../../source/syntax/imports.js";
import { nameOf } from "../../../source/syntax/nodes.js";
import type { Area, Codebase } from "../codebase.js";
import { type Habit, habitIn, shareFolder, vote } from "../measure-habit.js";

export function exportStyle(area: Area): Habit[] {
  const votes = area.sources
    .filter(({ project, name }) => !needsDefaultExport(project, name))
    .flatMap((source) => {
      const { named, isCommonJs } = source.derive(exportsIn);
      const entry = named.get("default") ?? [...named.values()].find(({ typeOnly }) => !typeOnly);
      return entry && !isCommonJs
        ? [
            vote(
              named.has("default") ? "a default export" : "named exports",
              source,
              "node" in entry ? entry.node : undefined,
            ),
          ]
        : [];
    });
  const habit = habitIn(area, "Exports", votes, "named exports", {
    category: "Code Quality",
    name: "Modules export by name",
    level: "L2",
    keys: { check: "Named exports only" },

    rationale: "A name is then the same wherever it is imported, and can be searched for.",
    linterRule: /no-default-export|noDefaultExport/,
  });
  // That modules have a default export is nothing to hold the next one to.
  return [{ ...habit, isOneSided: true }];
}

export function importStyle(area: Area): Habit[] {
  const imports = area.sources.flatMap((source) =>
    importsOf(source.tree).map(({ specifier, node }) => {
      const { exists, name, package: packageName } = resolveImport(source.project, source.name, specifier);
      return {
        source,
        node,
        name,
        isAlias: exists && packageName === undefined && !specifier.startsWith("."),
        specifier,
      };
    }),
  );
  // Where no alias leads to a file, `../` is no choice.
  const aliased = new Set(imports.flatMap(({ name, isAlias }) => (isAlias ? [name] : [])));
  const votes = imports.flatMap(({ source, node, name, isAlias, specifier }) =>
    isAlias || (specifier.startsWith("../") && aliased.has(name))
      ? [vote(isAlias ? "an alias" : "../", source, node)]
      : [],
  );
  // One step up stays within a feature, and many who use an alias across features do that on purpose.
  const climbs = imports.filter(({ specifier }) => specifier.startsWith("../"));
  const isOneSided = climbs.filter(({ specifier }) => specifier.startsWith("../../")).length * 2 < climbs.length;
  return [
    habitIn(area, "Imports from other folders", votes, "an alias", {
      category: "Code Quality",
      name: "Other folders are imported by alias",
      level: "L2",
      keys: { check: "No parent-relative imports", message: "Import it by its alias." },
      rationale: "A file can then move without its imports changing.",
      linterRule: /no-relative-parent-imports|no-relative-import-paths/,
    }),
    // A server's build often knows none of the aliases that its client's does.
  ].map((habit) => ({ ...habit, isOneSided: isOneSided || !shareFolder(habit.sides) }));
}

/** That one package has no `export *` is chance where another has, so all are measured together. */
export function barrels({ areas }: Codebase): Habit[] {
  const area = {
    folder: "",
    sources: areas.flatMap(({ sources }) => sources),
    scope: areas.flatMap(({ scope }) => scope),
    exclude: [...new Set(areas.flatMap(({ exclude }) => exclude))],
  };
  const votes = area.sources
    .filter(({ name }) => baseOf(name).startsWith("index.") && !/(?:^|\/)pages\//.test(name))
    .flatMap((source) => {
      const [star] = source.derive(exportsIn).stars;
      // `export *` cannot pass a default on, so a barrel of those had no choice.
      const listed = source.tree
        .all("ExportNamedDeclaration")
        .find((node) => node.source && node.specifiers.some(({ local }) => nameOf(local) !== "default"));
      return (star ?? listed) ? [vote(star ? "export *" : "listed names", source, star ?? listed)] : [];
    });
  return [
    habitIn(area, "Barrels", votes, "listed names", {
      category: "Code Quality",
      name: "Barrels list what they export",
      level: "L1",
      keys: { pattern: String.raw`^export \* from`, message: "List the names that are exported." },
      rationale: "A folder's public surface is then written down in one place.",
      linterRule: /noReExportAll/,
    }),
  ].map((habit) => ({ ...habit, isOneSided: true }));
}
