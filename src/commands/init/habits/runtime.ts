import { usesOfName } from "../../../models/values/code-names.js";
import { folderOf } from "../../../source/project/names.js";
import { resolveImport } from "../../../source/project/resolve.js";
import type { Source } from "../../../source/project/source.js";
import { importsOf } from "../../../source/syntax/imports.js";
import { is, nameOf, pathOf } from "../../../source/syntax/nodes.js";
import { groupBy } from "../../../source/text/groups.js";
import { enumerate } from "../../../source/text/phrases.js";
import type { Area } from "../codebase.js";
import { type Habit, habitIn, type Side, vote } from "../measure-habit.js";

export function thrownTypes(area: Area): Habit[] {
  const thrown = area.sources.flatMap((source) =>
    source.tree.all("ThrowStatement").flatMap((node) => {
      const type = is(node.argument, "NewExpression") ? nameOf(node.argument.callee) : undefined;
      return type && !/^(?:Type|Range|Syntax)Error$/.test(type) ? [{ type, source, node }] : [];
    }),
  );
  const own = [
    ...groupBy(
      thrown.filter(({ type }) => type !== "Error"),
      ({ type }) => type,
    ),
  ]
    .sort((a, b) => b[1].length - a[1].length)
    .slice(0, 2);
  const votes = thrown.map(({ type, source, node }) =>
    vote(type === "Error" ? "a plain Error" : "a specific class", source, node),
  );
  return [
    habitIn(area, "Thrown errors", votes, "a specific class", {
      category: "Code Quality",
      name: "Errors have a specific class",
      level: "L2",
      keys: {
        pattern: String.raw`\bthrow (?:new )?Error\(`,
        message: `Throw a specific class, such as ${enumerate(
          own.map(([type]) => type),
          "or",
        )}.`,
      },
      rationale: "Whatever catches an error can then tell what happened.",
    }),
  ].map((habit) => ({ ...habit, isOneSided: true }));
}

export function logging(area: Area): Habit[] {
  const votes = area.sources
    .filter(({ name }) => !/logger/i.test(name))
    .flatMap((source) =>
      source.tree.all("CallExpression").flatMap((node) => {
        const [, owner = "", method = ""] = /(\w+)\.(\w+)$/.exec(pathOf(node.callee)?.join(".") ?? "") ?? [];
        if (!/^(?:log|debug|info|warn|error)$/.test(method)) return [];
        return owner === "console"
          ? [vote("console", source, node)]
          : /^_?log(?:ger)?$/i.test(owner)
            ? [vote("a logger", source, node)]
            : [];
      }),
    );
  return [
    habitIn(area, "Logging", votes, "a logger", {
      category: "Code Quality",
      name: "Logging goes through the logger",
      level: "L2",
      keys: { check: "No console statements", message: "Use the logger." },
      exclude: area.sources.some(({ name }) => /logger/i.test(name)) ? ["**/*{l,L}ogger*"] : [],
      rationale: "Every line then has a level, and goes where the others go.",
      linterRule: /no-console|noConsole/,
    }),
    // A server's logger is seldom one that a browser can load.
  ].map((habit) => ({
    ...habit,
    isOneSided: isMostlyComponents(habit.sides.find(({ label }) => label === "console")),
  }));
}

function isMostlyComponents({ examples }: Pick<Side, "examples"> = { examples: [] }): boolean {
  return examples.filter(({ file }) => file.endsWith("sx")).length * 2 > examples.length;
}

/** Files that need a setting either import the module that reads the environment, or read it themselves. */
export function environment(area: Area): Habit[] {
  const readers = area.sources.flatMap((source) =>
    usesOfName("process.env", source)
      .slice(0, 1)
      .map(({ node }) => ({ source, node })),
  );
  const isConfig = ({ name }: Source): boolean =>
    /(?:^|[/.])(?:config|configuration|env|environment|settings)[/.]/.test(name.slice(area.folder.length));
  const homes = readers.filter(({ source }) => isConfig(source)).map(({ source }) => source.name);
  const users = area.sources.flatMap((source) => {
    const used = importsOf(source.tree).find(({ specifier }) =>
      homes.includes(resolveImport(source.project, source.name, specifier).name ?? ""),
    );
    return used ? [vote("through the configuration", source, used.node)] : [];
  });
  const direct = readers
    .filter(({ source }) => !isConfig(source))
    .map(({ source, node }) => vote("directly", source, node));
  const places = [...new Set(homes.map((name) => (/(?:^|\/)config\/[^/]+$/.test(name) ? `${folderOf(name)}/` : name)))];
  if (places.length === 0 || places.length > 3) return [];
  return [
    habitIn(area, "Reading the environment", [...users, ...direct], "through the configuration", {
      category: "Code Quality",
      name: `The environment is read in ${enumerate(places)}`,
      level: "L2",
      keys: { check: `process.env is read only in ${enumerate(places, "or")}` },
      rationale: "Other files import their settings, which can then be found, and checked at start-up, in one place.",
      linterRule: /no-process-env|noProcessEnv/,
    }),
    // A module may import the configuration for something else than the environment.
  ].map((habit) => ({ ...habit, isOneSided: true }));
}
