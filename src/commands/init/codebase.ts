import { namesOfLibraries } from "../../source/libraries/index.js";
import { isForeign } from "../../source/project/foreign-code.js";
import { baseOf, extensionOf, isScript, joinName } from "../../source/project/names.js";
import { fitsRole, isTest } from "../../source/project/roles.js";
import {
  allDependencies,
  allPackages,
  dependenciesOf,
  membersOf,
  packagesAbove,
} from "../../source/project/packages.js";
import type { Project } from "../../source/project/project.js";
import { type Source, sourceAt } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";

/** Folders whose code is not the product's own, or follows a tool's rules, as what shadcn copies in does. */
const SIDE_FOLDERS = [
  "scripts",
  "bin",
  "public",
  "static",
  "docs",
  "example",
  "examples",
  "migrations",
  "seed",
  "seeds",
  "generated",
  "dist",
  "build",
  "vendor",
  "fixtures",
  "components/ui",
];
/** A package that only tries the product out, or tells of it. */
const SIDE_PACKAGE = /^(?:e2e|testbed|playground|sandbox|demo|docs)\b|\b(?:e2e|tests)$/;
const GENERATED = /^[^]{0,400}(?:@generated|auto-?generated|do not edit|code generated|\/\* tslint:disable \*\/)/i;

/** Habits show in far fewer files than this, and parsing them all would take minutes. */
const MOST_FILES = 4000;

/** A part of the project that may have habits of its own: a package, or all of a small project. */
export interface Area {
  folder: string;
  sources: Source[];
  /** Globs that take `sources`, and their tests if those lie beside them. */
  scope: string[];
  exclude: string[];
}

export interface Codebase {
  project: Project;
  areas: Area[];
  tests: Source[];
  /** One file in this many was read. */
  step: number;
}

/** Whether a tool or another team wrote a file. What is served as it lies is most often built. */
export function isNotOwn(source: Source): boolean {
  const { name, text } = source;
  return (
    fitsRole(name, "generated") ||
    /(?:^|\/)(?:public|static|generated|vendor)\/.*\.[cm]?js$/.test(name) ||
    GENERATED.test(text) ||
    /.{1000}/.test(text.slice(0, 5000)) ||
    isForeign(source)
  );
}

/** What a browser is served as it lies is no TypeScript, so a `static/` that holds some is a module of that name. */
function liesIn(name: string, side: string): boolean {
  return `/${name}`.includes(`/${side}/`) && !(side === "static" && name.endsWith(".ts"));
}

/** Whether a file is of a site or a sample that tells of the product. `app/docs/route.ts` is the product's own. */
export function isBesideProduct(project: Project, name: string): boolean {
  const folder = packageFolderOf(project, name);
  return SIDE_PACKAGE.test(baseOf(folder)) || /(?:^|\/)examples?\//.test(`${folder}/`) || /^examples?\//.test(name);
}

export function readCodebase(project: Project): Codebase {
  const scripts = project.files
    .names()
    .filter((name) => isScript(name) && !/(?:^|\/)\.|\.(?:d|min|config|stories)\.\w+$/.test(name));
  const step = Math.ceil(scripts.length / MOST_FILES);
  const isWorkspace = project.derive(membersOf).length > 1;
  const isSide = (name: string): boolean =>
    (isWorkspace && /^tool(?:s|ing)\//.test(name) && packageFolderOf(project, name) === "") ||
    SIDE_FOLDERS.some((folder) => liesIn(name.replace(/(?:^|\/)(?:e2e|tests?)\/.*(?=\.(?:test|spec)\.)/, ""), folder));
  const sources = scripts
    .filter((name, index) => index % step === 0 && !isSide(name))
    .flatMap((name) => sourceAt(project, name) ?? [])
    .filter((source) => !isNotOwn(source) && source.parses);
  const homeOf = (name: string): string =>
    /^(?:apps|libs|libraries|packages)\/[^/]+(?=\/)/.exec(name)?.[0] ?? packageFolderOf(project, name);
  const groups = groupBy(
    sources.filter(({ name }) => !isTest(name)),
    ({ name }) => homeOf(name),
  );
  const areas = Array.from(groups, ([folder, members]) => areaOf(project, folder, members, scripts)).filter(
    (area) => area.sources.length > 0 && !SIDE_PACKAGE.test(baseOf(area.folder)),
  );
  return { project, areas, step, tests: sources.filter(({ name }) => /\.(?:e2e-)?(?:test|spec)\.\w+$/.test(name)) };
}

/** A `package.json` that only sets the type of modules makes no package. */
export function packageFolderOf(project: Project, name: string): string {
  return packagesAbove(project, name).find(({ manifest }) => Object.keys(manifest).join() !== "type")?.folder ?? "";
}

function areaOf(project: Project, folder: string, members: Source[], scripts: readonly string[]): Area {
  const local = (name: string): string => name.slice(folder === "" ? 0 : folder.length + 1);
  const tops = [
    ...new Set(
      members
        .map(({ name }) => local(name))
        .filter((name) => name.includes("/"))
        .map((name) => name.split("/")[0] ?? ""),
    ),
  ];
  // With a src/ folder, what lies outside it is tooling.
  const roots = tops.includes("src") ? ["src"] : tops;
  const sources = members.filter(
    ({ name }) => roots.length === 0 || roots.some((root) => local(name).startsWith(`${root}/`)),
  );
  const isTyped = sources.some(({ name }) => /ts/.test(extensionOf(name)));
  const extensions = braces(
    [...new Set([...sources.map(({ name }) => extensionOf(name).slice(1)), isTyped ? "ts" : "js"])].sort(),
  );
  const inside = scripts.filter((name) => roots.some((root) => name.startsWith(`${joinName(folder, root)}/`)));
  const sides = SIDE_FOLDERS.filter((side) => inside.some((name) => liesIn(name, side)));
  return {
    folder,
    sources,
    scope: [joinName(folder, roots.length === 0 ? `*.${extensions}` : `${braces(roots)}/**/*.${extensions}`)],
    exclude: [
      ...(sides.length > 0 ? [`**/${braces(sides)}/**`] : []),
      ...(inside.some(isTest)
        ? ["**/*.{test,spec}.*", ...(inside.some((name) => name.includes("/__tests__/")) ? ["**/__tests__/**"] : [])]
        : []),
    ],
  };
}

export function braces(items: readonly string[]): string {
  return items.length === 1 ? (items[0] ?? "") : `{${items.join(",")}}`;
}

const STACK: Record<string, Record<string, string>> = {
  Frameworks: {
    express: "Express",
    fastify: "Fastify",
    koa: "Koa",
    hono: "Hono",
    "@hapi/hapi": "hapi",
    "@nestjs/core": "NestJS",
    next: "Next.js",
    nuxt: "Nuxt",
    "@sveltejs/kit": "SvelteKit",
    astro: "Astro",
    react: "React",
    vue: "Vue",
    "solid-js": "Solid",
    svelte: "Svelte",
    "@angular/core": "Angular",
  },
  Tests: {
    vitest: "Vitest",
    jest: "Jest",
    mocha: "Mocha",
    ava: "AVA",
    tap: "tap",
    jasmine: "Jasmine",
    karma: "Karma",
    "@playwright/test": "Playwright",
    cypress: "Cypress",
  },
  Data: namesOfLibraries("queries"),
  Logging: namesOfLibraries("logs"),
};

/** What kind of project it is, and what it is built with, in a few sentences. */
export function profileOf({ project, areas, tests, step }: Codebase): string {
  const packages = project
    .derive(allPackages)
    .filter(({ folder }) => !isTest(`${folder}/`) && !folder.split("/").some((each) => SIDE_FOLDERS.includes(each)));
  const own = packages.find(({ folder }) => folder === "")?.manifest;
  const dependencies = new Set(packages.flatMap(dependenciesOf));
  const runners = new Set(allDependencies(project));
  const found = Object.entries(STACK).map(([label, names]) => ({
    label,
    used: Object.entries(names).flatMap(([name, shown]) =>
      (label === "Tests" ? runners : dependencies).has(name) ? [shown] : [],
    ),
  }));
  found[1]?.used.push(...["node:test", "bun:test"].filter((name) => tests.some(({ text }) => text.includes(name))));
  const isApplication = found[0]?.used.some((name) => name !== "React" && name !== "Vue") === true && !own?.exports;
  const kind =
    project.derive(membersOf).length > 1
      ? "A monorepo"
      : areas.length > 1
        ? "A project in several parts"
        : own?.bin && !isApplication
          ? "A command"
          : own && (own.exports ?? own.main) && !own.private && !isApplication
            ? "A library"
            : "A single application";
  const stack = found.filter(({ used }) => used.length > 0).map(({ label, used }) => `${label}: ${used.join(", ")}`);
  return [kind, ...stack, ...(step > 1 ? [`Habits are counted in one file of every ${step}, and tried on all`] : [])]
    .map((part) => `${part}.`)
    .join(" ");
}
