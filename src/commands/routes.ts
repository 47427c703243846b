import { locate } from "../constitution/locate.js";
import { readConstitution } from "../constitution/read.js";
import { kindOf } from "../models/http/kinds.js";
import { describeBlindSpot, type Site } from "../models/http/model.js";
import { serverOf } from "../models/http/server-cache.js";
import { guardsOf } from "../models/policies/guards.js";
import { Project } from "../source/project/project.js";
import { sourceAt } from "../source/project/source.js";
import { defineCommand, EXIT, LOCATION_FLAGS } from "./define-command.js";
import { printable } from "./report/escaping.js";
import { rootOf } from "./target.js";

export default defineCommand({
  usage: "routes [flags]",
  about: "Lists every route in the code, with its method, full path, kind, place and guards. It needs no constitution.",
  flags: {
    format: { value: "NAME", short: "f", choices: ["table", "json"], help: "The list's format" },
    root: LOCATION_FLAGS.root,
  },
  operands: 0,
  run({ format, root }) {
    const project = new Project(rootOf(root));
    const server = serverOf(project);
    const file = locate({ from: process.cwd(), root })?.file;
    const settings = file === undefined ? {} : readConstitution(file).settings;
    const placeOf = (at: Site): { file: string; line: number } => ({
      file: at.file,
      line: sourceAt(project, at.file)?.lines.positionOf(at.range[0]).line ?? 1,
    });
    const all = server.routes.map((route) => {
      const { method, path, name, isComplete, at } = route;
      return {
        method,
        path: name === undefined ? path : "",
        ...(name !== undefined && { name }),
        ...placeOf(at),
        complete: isComplete,
        kind: kindOf(route, settings),
        through: guardsOf(route).map((guard) => guard.name),
      };
    });
    const unread = server.blindSpots.map((spot) => ({ ...placeOf(spot.at), message: describeBlindSpot(spot) }));
    for (const { file: name, line, message } of unread)
      process.stderr.write(`${printable(`${name}:${line} ${message}`)}\n`);
    const routes = merged(all).sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
    for (const name of server.unparsed)
      process.stderr.write(`${printable(name)} does not parse, so its routes are missing.\n`);

    if (format === "json") {
      process.stdout.write(`${JSON.stringify({ version: 1, routes, unread }, null, 2)}\n`);
      return EXIT.clear;
    }
    const shown = routes.map((route) => ({
      ...route,
      path: printable(`${route.complete ? "" : "…"}${route.name ?? route.path}`),
    }));
    const width = shown.reduce((widest, { path }) => Math.max(widest, path.length), 0);
    const lines = shown.map(
      ({ method, path, kind, file: name, line, through }) =>
        `${method.padEnd(7)} ${path.padEnd(width)}  ${kind.padEnd(8)}  ${printable(`${name}:${line}${through.length > 0 ? `  through ${through.join(", ")}` : ""}`)}`,
    );
    if (routes.some(({ complete }) => !complete)) lines.push("", "… stands for a part that could not be worked out.");
    process.stdout.write(`${lines.join("\n") || "No routes found."}\n`);
    return EXIT.clear;
  },
});

/** A route that two applications mount is listed once, with the guards that it passes in both. */
function merged<Listed extends { through: string[] }>(routes: Listed[]): Listed[] {
  const byPlace = new Map<string, Listed>();
  for (const route of routes) {
    const key = JSON.stringify({ ...route, through: undefined });
    const { through } = byPlace.get(key) ?? route;
    byPlace.set(key, { ...route, through: through.filter((name) => route.through.includes(name)) });
  }
  return [...byPlace.values()];
}
