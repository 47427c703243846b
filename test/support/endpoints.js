import { Workspace } from "./workspace.js";

/** One line that gives a file a database and a schema. */
export const DB =
  'import { z } from "zod"; import { PrismaClient } from "@prisma/client"; const db = new PrismaClient(); const Boat = z.object({ name: z.string() });';

/** Some files, in a package that depends on a framework. */
export function needing(name, files) {
  return { "package.json": JSON.stringify({ dependencies: { [name]: "*" } }), ...files };
}

/** What `constitution routes` lists, a line each. */
export function routesOf(files) {
  const { routes } = JSON.parse(new Workspace(files).constitution(["routes", "--format", "json"]).stdout);
  return routes
    .map(({ method, path, name, file, line, through }) =>
      [method, name ?? path, `${file}:${line}`, ...(through.length > 0 ? ["through", through.join()] : [])].join(" "),
    )
    .sort();
}
