import { folderOf, joinName } from "../../../source/project/names.js";
import { configOf, type Placed } from "./by-file.js";
import { type Listed, routesListedIn, withoutExtension } from "./react-router-config.js";

const EXTENSIONS = ["tsx", "ts", "jsx", "js"];

/** Where a route module is served: as `routes.ts` lists it, or else as its name says. */
export function placesOfModule(file: Placed): Listed[] {
  const { project, name, root } = file;
  const [folder, stem] = [name.slice(0, name.indexOf("/", joinName(root, "").length)), withoutExtension(name)];
  if (stem === `${folder}/root`) return [{ path: "/", parents: [] }];
  const config = configOf({ project, root: folder }, "routes");
  const { modules = {}, findsMore = true } = config === undefined ? {} : routesListedIn(project, config);
  const places = modules[stem] ?? (findsMore ? placeByName(file, `${folder}/routes/`) : []);
  return places.map(({ path, parents }) => ({ path, parents: [`${folder}/root`, ...parents] }));
}

/** The files that there are, of some names with no extension. */
export function modulesNamed({ project, name }: Placed, stems: readonly string[]): string[] {
  const files = stems.flatMap((stem) => EXTENSIONS.map((extension) => `${stem}.${extension}`));
  return [...new Set(files)].filter((each) => each !== name && project.files.has(each));
}

function placeByName(file: Placed, folder: string): Listed[] {
  const stem = withoutExtension(file.name);
  // What lies beside a route is none: its server code, a `+folder`, and the rest of a folder that has a `route`.
  const isBeside =
    /\.(?:server|client)(?:\/|$)|\/\+/.test(stem) || modulesNamed(file, [`${folderOf(stem)}/route`]).length > 0;
  if (!stem.startsWith(folder) || isBeside) return [];
  // A dot parts segments as a slash does, unless it stands in brackets. Some names stand for their folder.
  const inner = stem.slice(folder.length).replace(/\/(?:route|index|_layout)$|^index$/, "");
  const parts = Array.from(inner.matchAll(/(?:\[[^\]]*\]|[^./])+/g), ([part]) => part.replace(/\+$/, ""));
  const parents = parts.slice(0, -1).flatMap((_, index) => {
    const above = (mark: string): string => folder + parts.slice(0, index + 1).join(mark);
    return [
      above("."),
      `${above(".")}/route`,
      `${above(".")}/index`,
      `${above("/")}/_layout`,
      `${above("+/")}+/_layout`,
    ];
  });
  return [{ path: parts.map(segmentOf).join("") || "/", parents }];
}

/** `_auth` is a layout with no path, `boats_` leaves a layout, `$id` is a parameter, and `($lang)` is optional. */
function segmentOf(part: string): string {
  const [, optional] = /^\((.*)\)_?$/.exec(part) ?? [];
  if (optional !== undefined) return `{${segmentOf(optional)}}`;
  const plain = part.replace(/_$/, "").replace(/^\$$/, "*").replace(/^\$/, ":");
  return part.startsWith("_") ? "" : `/${plain.replace(/\[([^\]]*)\]/g, "$1")}`;
}
