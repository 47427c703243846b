import { lazy } from "../../../package.js";
import { foldersAbove, joinName } from "../../../source/project/names.js";
import { dependenciesAt } from "../../../source/project/packages.js";
import type { Project } from "../../../source/project/project.js";
import { summary } from "../../../source/project/summaries.js";
import { words } from "../../../source/text/phrases.js";
import type { Frame } from "../../values/frame.js";
import type { Registry } from "../frameworks/framework.js";
import type { Dialect } from "../handling/dialect.js";
import type { Hook } from "../routing/router.js";
import { basePathIn } from "./app-config.js";
import { exportedCode, placesOfExports } from "./exported-code.js";
import { addEndpoint, type Endpoint, pathAt, type EndpointStyle } from "./style.js";

/** A file that a framework knows by its place. */
export interface Placed {
  project: Project;
  name: string;
  /** The folder of its application. */
  root: string;
}

/** A framework that makes a route of a file. Its patterns are for names below an application's root. */
export interface FileRouting extends Pick<EndpointStyle, "name" | "signs"> {
  /** Its config, without an extension. That or a manifest marks an application's root. */
  config: string;
  isUsedBy(file: Placed): boolean;
  /** The files that may hold routes. The first group that matches is what `pathOf` is given. */
  files: RegExp;
  /** Nothing for a file that is no route after all. */
  pathOf(stem: string, file: Placed): string | undefined;
  /** Why it cannot be told whether a file is served, if so. It completes "… because". */
  whyUnread?(file: Placed): string | undefined;
  /** The key in its config that puts a prefix before all paths. */
  basePath?: string;
  endpointsIn(frame: Frame, file: Placed): (Endpoint & { ownPath?: string })[];
  hooks?: {
    /** The files that run before routes, in the order of their names. */
    files: RegExp;
    /** False for one of those that the framework passes over. */
    isRun?(stem: string, file: Placed): boolean;
    /** A folder of further applications that they also run for. */
    alsoBelow?: string;
    dialect: Dialect;
    /** What one of them runs for a path, or for a request whose path is not known. */
    in(frame: Frame, path: string | undefined): Hook[];
  };
}

export interface FileStyle extends Required<Omit<EndpointStyle, "signs">> {
  /** The hooks of the application that a file lies in, for a request whose path is not known. */
  hooksNear(frame: Frame): Hook[];
}

const HTTP_METHODS = words("GET POST PUT PATCH DELETE HEAD OPTIONS");

const CONFIG_EXTENSIONS = ["ts", "mts", "mjs", "js", "cjs", "json"];
const NOT_SERVED = /\.(?:test|spec|d)\.\w+$/;

export function byFile(routing: FileRouting): FileStyle {
  const places = new Places(routing);
  return {
    ...(routing.signs && { signs: routing.signs }),
    name: routing.name,
    owns: (project, name) => places.routeAt(project, name) !== undefined || places.isHook(project, name),
    pathOf: (project, name) => places.routeAt(project, name)?.path,
    declare: (frame, registry) => declare(routing, places, frame, registry),
    hooksAt(frame) {
      const route = places.routeAt(frame.source.project, frame.source.name);
      return route ? hooksFor(routing, places, frame, route.path) : [];
    },
    hooksNear: (frame) => hooksFor(routing, places, frame, undefined),
  };
}

function hooksFor({ hooks }: FileRouting, places: Places, frame: Frame, path: string | undefined): Hook[] {
  return (hooks ? places.hookFilesNear(frame.source) : []).flatMap((name) => {
    const hook = frame.module(name);
    return (hook && hooks?.in(hook, path)) ?? [];
  });
}

function declare(routing: FileRouting, places: Places, frame: Frame, registry: Registry): void {
  const { project, name } = frame.source;
  const { hooks } = routing;
  if (hooks && places.isHook(project, name)) {
    const [router, call] = [registry.orphan(hooks.dialect, undefined, true), { node: frame.owner, frame }];
    for (const { given } of hooks.in(frame, undefined)) registry.handler(router, given, "middleware", call);
  }
  const route = places.routeAt(project, name);
  const endpoints = route ? routing.endpointsIn(frame, route) : [];
  const [first] = endpoints.map(({ call }) => call).sort((a, b) => a.node.range[0] - b.node.range[0]);
  if (!route || !first) return;
  const why = routing.whyUnread?.(route);
  if (why !== undefined) return registry.unread(first, why);
  const path = pathAt(route.path, first);
  const prefix =
    routing.basePath === undefined ? undefined : basePathIn(configOf(route, routing.config), routing.basePath, frame);
  const earlierPaths = (): string[] => places.pathsBefore(route);
  const before = lazy(() => hooksFor(routing, places, frame, route.path));
  for (const { ownPath, ...endpoint } of endpoints)
    addEndpoint(
      registry,
      { earlierPaths, hooks: before, ...endpoint },
      ownPath ? pathAt(ownPath, first) : path,
      prefix,
    );
}

/** What each file is to one framework. */
class Places {
  readonly #routing: FileRouting;
  /** Most names are told apart by this, with no look at the project. */
  readonly #anywhere: RegExp;
  readonly #all: (project: Project) => { name: string; root: string; path?: string; isHook: boolean }[];

  constructor(routing: FileRouting) {
    const patterns = [routing.files, ...(routing.hooks ? [routing.hooks.files] : [])];
    this.#routing = routing;
    this.#anywhere = new RegExp(`(?:^|/)(?:${patterns.map(({ source }) => source.slice(1)).join("|")})`);
    this.#all = summary(`files of ${routing.name}`, (project) =>
      project.files.names().flatMap((name) => {
        const [path, isHook] = [this.routeAt(project, name)?.path, this.isHook(project, name)];
        return path !== undefined || isHook ? { name, root: this.#rootOf(project, name), path, isHook } : [];
      }),
    );
  }

  routeAt(project: Project, name: string): (Placed & { path: string }) | undefined {
    const { file, stem = "" } = this.#match(project, name, this.#routing.files) ?? {};
    const path = file && this.#routing.pathOf(stem, file);
    return file && path !== undefined ? { ...file, path } : undefined;
  }

  isHook(project: Project, name: string): boolean {
    const { hooks } = this.#routing;
    const { file, stem = "" } = (hooks && this.#match(project, name, hooks.files)) ?? {};
    return file !== undefined && (hooks?.isRun?.(stem, file) ?? true);
  }

  hookFilesNear({ project, name }: Pick<Placed, "project" | "name">): string[] {
    const root = this.#rootOf(project, name);
    const below = this.#routing.hooks?.alsoBelow;
    const reaches = (home: string): boolean =>
      home === root || (below !== undefined && root.startsWith(joinName(home, below)));
    return this.#all(project)
      .flatMap((each) => (each.isHook && reaches(each.root) ? each.name : []))
      .sort();
  }

  pathsBefore({ project, name, root }: Placed): string[] {
    return this.#all(project).flatMap((each) => (each.root === root && each.name < name && each.path) || []);
  }

  #match(project: Project, name: string, pattern: RegExp): { file: Placed; stem: string | undefined } | undefined {
    if (!this.#anywhere.test(name) || NOT_SERVED.test(name)) return undefined;
    const file = { project, name, root: this.#rootOf(project, name) };
    const match: (string | undefined)[] | null = pattern.exec(name.slice(joinName(file.root, "").length));
    return match && this.#routing.isUsedBy(file) ? { file, stem: match.slice(1).find(Boolean) } : undefined;
  }

  #rootOf(project: Project, name: string): string {
    const isRoot = (root: string): boolean =>
      project.files.has(joinName(root, "package.json")) ||
      configOf({ project, root }, this.#routing.config) !== undefined;
    return foldersAbove(name).find(isRoot) ?? "";
  }
}

/** The file in an application's root that has this name before its extension. */
export function configOf({ project, root }: Omit<Placed, "name">, stem: string): string | undefined {
  return CONFIG_EXTENSIONS.map((extension) => joinName(root, `${stem}.${extension}`)).find((name) =>
    project.files.has(name),
  );
}

export function dependsOn({ project, name }: Omit<Placed, "root">, ...packages: string[]): boolean {
  const dependencies = dependenciesAt(project, name);
  return packages.some((each) => dependencies.has(each));
}

/** The path of some folders. A `(group)` only organises files. */
export function pathOfFolders(stem: string): string {
  const folders = stem.split("/").filter((folder) => folder !== "" && !/^\(.*\)$/.test(folder));
  return `/${folders.join("/")}`;
}

/** The path of a file's name with no extension, where no folder is a group. Nothing where it or a folder starts with `_`. */
export function pathOfStem(stem: string): string | undefined {
  return /(?:^|\/)_/.test(stem) ? undefined : `/${withoutIndex(stem)}`;
}

export function withoutIndex(stem: string): string {
  return stem.replace(/(?:^|\/)index$/, "");
}

/** An endpoint for each export that is named for a method, or that `others` gives one. */
export function exportedEndpoints(
  frame: Frame,
  dialect: Dialect,
  others: Record<string, string> = {},
  methods: ReadonlySet<string> = HTTP_METHODS,
): Endpoint[] {
  return placesOfExports(frame).flatMap(({ name, place }) => {
    const method = methods.has(name) ? name : Object.hasOwn(others, name) ? others[name] : undefined;
    return method === undefined ? [] : { method, dialect, handler: exportedCode(frame, name), call: place };
  });
}
