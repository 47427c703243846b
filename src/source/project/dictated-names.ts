import { baseOf, joinName } from "./names.js";
import { dependenciesAt, packagesAbove } from "./packages.js";
import { Project } from "./project.js";

/** Names that a tool or a custom dictates: `README.md`, `Dockerfile`, `.eslintrc.js`, `[id].tsx`, `_app.tsx`. */
const DICTATED =
  /^(?:[._+$@([]|[A-Z_]+(?:\.(?:md|txt))?$|(?:Docker|Make|Proc|Gem|Jenkins|Gulp|Grunt)file|index\.|next-env\.|mdx-components\.|instrumentation-client\.|vite-env\.)/;

/** The files that Next.js loads by their names. */
const NEXT_FILE =
  /(?:^|\/)app\/(?:.*\/)?(?:page|layout|route|loading|error|global-error|not-found|global-not-found|forbidden|unauthorized|template|default|sitemap|robots|manifest|(?:apple-)?icon\d*|(?:opengraph|twitter)-image\d*)\.[jt]sx?$/;

/** The files that a tool loads by their paths. A pattern ends with a file's name, or with the folder that holds them. */
interface Loader {
  /** The tool is in use where a package has this dependency, or the file `config`. With no dependency, it always is. */
  dependency?: RegExp;
  config?: string;
  /** It takes the default export of these. */
  byDefault?: RegExp[];
  others?: RegExp[];
}

const LOADERS: Loader[] = [
  {
    dependency: /^next$/,
    byDefault: [NEXT_FILE, /(?:^|\/)pages\/|(?:^|\/)(?:middleware|proxy)\.[jt]s$/],
    others: [/(?:^|\/)instrumentation(?:-client)?\.[jt]s$/],
  },
  { dependency: /^next-intl$/, byDefault: [/(?:^|\/)i18n(?:\/request)?\.[jt]s$/] },
  {
    dependency: /^(?:@remix-run\/|@react-router\/dev$)/,
    byDefault: [/(?:^|\/)app\/(?:routes\/|(?:root|routes|entry\.\w+)\.\w+$)/],
  },
  { dependency: /^expo(?:-router)?$/, byDefault: [/(?:^|\/)(?:app\/|App\.\w+$)/] },
  {
    dependency: /^(?:nuxt|nitropack|gatsby|vite-plugin-pages)$/,
    byDefault: [/(?:^|\/)(?:pages|plugins|modules|middleware|server|templates)\//],
  },
  { dependency: /^gatsby$/, byDefault: [/(?:^|\/)gatsby-(?:config|node|browser|ssr)\.\w+$/] },
  {
    dependency: /^@sveltejs\/kit$/,
    others: [/(?:^|\/)src\/(?:(?:hooks|instrumentation)(?:\.server|\.client)?|service-worker(?:\/index)?)\.[jt]s$/],
  },
  { dependency: /^astro$/, others: [/(?:^|\/)src\/(?:pages\/|(?:actions|middleware)(?:\/index)?\.[jt]s$)/] },
  { dependency: /^(?:@angular\/core|ng-packagr)$/, others: [/(?:^|\/)public[-_]api\.ts$/] },
  { dependency: /^@fastify\/autoload$/, byDefault: [/(?:^|\/)(?:plugins|routes)\//] },
  { dependency: /^wrangler$/, byDefault: [/(?:^|\/)(?:index|worker)\.[jt]s$/] },
  { dependency: /^(?:vercel|@vercel\/node)$/, config: "vercel.json", byDefault: [/^api\/(?!(?:.*\/)?_)/] },
  { others: [/(?:^|\/)\.storybook\/[^/]+$/] },
];

/** Whatever the dependencies: configs, stories, declarations, components of a single file, and a test runner's hooks. */
const ALWAYS_BY_DEFAULT =
  /\.(?:config|stories|story|d)\.\w+$|\.(?:vue|svelte|astro|mdx)$|(?:^|\/)(?:\.storybook\/|\.\w+rc\.\w+$|global[.-]?(?:setup|teardown)\.)/i;

/** Whether a tool or a framework needs a file to have a default export. */
export function needsDefaultExport(project: Project, name: string): boolean {
  return ALWAYS_BY_DEFAULT.test(name) || loadsOf(project, name).some(({ needsDefault }) => needsDefault);
}

/** The folder above a file whose files a framework loads by their paths, so that a name there is a URL or an ID. */
export function loadedFolderOf(project: Project, name: string): string | undefined {
  const root = packagesAbove(project, name)[0]?.folder ?? "";
  // A feature's own `pages/` only looks like the framework's.
  const isAtTop = (folder: string): boolean => /^\/?(?:(?:src|app)\/)?[^/]+\/$/.test(folder.slice(root.length));
  return loadsOf(project, name).find(({ path }) => isAtTop(path))?.path;
}

/** Whether a framework needs a file to be just where it is. SvelteKit marks those with a `+`. */
export function isLoadedByPath(project: Project, name: string): boolean {
  return isLoadedByName(project, name) || baseOf(name).startsWith("+") || loadedFolderOf(project, name) !== undefined;
}

function isLoadedByName(project: Project, name: string): boolean {
  return loadsOf(project, name).some(({ path, isAnyIndex }) => path === name && !isAnyIndex);
}

/** How its package's tools load a file. `path` is the start of its name that a pattern takes in. */
function loadsOf(project: Project, name: string): { path: string; needsDefault: boolean; isAnyIndex: boolean }[] {
  const root = joinName(packagesAbove(project, name)[0]?.folder ?? "", "");
  const isInUse = ({ dependency, config }: Loader): boolean =>
    !dependency ||
    [...dependenciesAt(project, name)].some((each) => dependency.test(each)) ||
    (config !== undefined && project.files.has(root + config));
  return LOADERS.flatMap((loader) => {
    const { byDefault = [], others = [] } = loader;
    return [...byDefault, ...others].flatMap((files) => {
      const match = files.exec(name) ?? files.exec(name.slice(root.length));
      if (!match || !isInUse(loader)) return [];
      const path = name.slice(0, name.length - match.input.length + match.index + match[0].length);
      return { path, needsDefault: byDefault.includes(files), isAnyIndex: /^\/?index\./.test(match[0]) };
    });
  });
}

/** By dependency, the exports that it reads by name. */
const READ_BY_NAME: [dependency: RegExp, names: RegExp][] = [
  [
    /^next$/,
    /^(?:dynamic|dynamicParams|revalidate|fetchCache|runtime|preferredRegion|maxDuration|(?:experimental|unstable)_\w+|instant|prefetch|alt|contentType|generate(?:(?:Image)?Metadata|Sitemaps|StaticParams|Viewport)|get(?:Static(?:Props|Paths)|ServerSideProps))$/,
  ],
  [/^(?:@sveltejs\/kit|astro)$/, /^(?:prerender|ssr|csr|trailingSlash|partial|ALL|getStaticPaths)$/],
  [/^expo-router$/, /^unstable_settings$/],
  [/^yargs$/, /^(?:command|desc|describe|description|deprecated|aliases)$/],
];

/** Whether a framework looks for an export of this name. Many take a handler by its HTTP method. */
export function isDictatedExport(project: Project, file: string, name: string): boolean {
  return (
    /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(name) ||
    READ_BY_NAME.some(
      ([dependency, names]) =>
        names.test(name) && [...dependenciesAt(project, file)].some((each) => dependency.test(each)),
    )
  );
}

/** The part of a file's name that its author chose: `user-list` of `user-list.test.ts`. */
export function chosenStemOf({ project, name }: { project: Project; name: string }): string | undefined {
  const base = baseOf(name);
  // A migration's leading number belongs to the tool that ordered it, and a route's trailing underscore to its router.
  return DICTATED.test(base) || NEXT_FILE.test(name) || isLoadedByName(project, name)
    ? undefined
    : base
        .replace(/\..*/, "")
        .replace(/^\d[\d_-]*/, "")
        .replace(/(?:^|\/)routes\//.test(name) ? /_$/ : /$/, "") || undefined;
}
