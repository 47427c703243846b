import { baseOf } from "./names.js";
import { dependenciesAt, packagesAbove } from "./packages.js";
import { Project } from "./project.js";

/** Names that a tool or a custom dictates: `README.md`, `Dockerfile`, `.eslintrc.js`, `[id].tsx`, `_app.tsx`. */
const DICTATED =
  /^(?:[._+$@([]|[A-Z_]+(?:\.(?:md|txt))?$|(?:Docker|Make|Proc|Gem|Jenkins|Gulp|Grunt)file|index\.|next-env\.|mdx-components\.|instrumentation-client\.|vite-env\.)/;

/** The files that Next.js loads by their names. */
const NEXT_FILE =
  /(?:^|\/)app\/(?:.*\/)?(?:page|layout|route|loading|error|global-error|not-found|global-not-found|forbidden|unauthorized|template|default|sitemap|robots|manifest|(?:apple-)?icon\d*|(?:opengraph|twitter)-image\d*)\.[jt]sx?$/;

/** By dependency, the files whose default export it loads. */
const LOADED_BY_DEFAULT: [dependency: RegExp, files: RegExp[]][] = [
  [/^next$/, [NEXT_FILE, /(?:^|\/)pages\/|(?:^|\/)(?:middleware|proxy)\.[jt]s$/]],
  [/^next-intl$/, [/(?:^|\/)i18n(?:\/request)?\.[jt]s$/]],
  [/^(?:@remix-run\/|@react-router\/dev$)/, [/(?:^|\/)app\/(?:routes\/|(?:root|routes|entry\.\w+)\.\w+$)/]],
  [/^expo(?:-router)?$/, [/(?:^|\/)(?:app\/|App\.\w+$)/]],
  [
    /^(?:nuxt|nitropack|gatsby|vite-plugin-pages)$/,
    [/(?:^|\/)(?:pages|plugins|modules|middleware|server|templates)\//],
  ],
  [/^@fastify\/autoload$/, [/(?:^|\/)(?:plugins|routes)\//]],
  [/^wrangler$/, [/(?:^|\/)(?:index|worker)\.[jt]s$/]],
];
/** Whatever the dependencies: configs, stories, declarations, components of a single file, and a test runner's hooks. */
const ALWAYS_BY_DEFAULT =
  /\.(?:config|stories|story|d)\.\w+$|\.(?:vue|svelte|astro|mdx)$|(?:^|\/)(?:\.storybook\/|\.\w+rc\.\w+$|global[.-]?(?:setup|teardown)\.)/i;

/** Whether a tool or a framework needs a file to have a default export. */
export function needsDefaultExport(project: Project, name: string): boolean {
  return ALWAYS_BY_DEFAULT.test(name) || loadedPathsOf(project, name).length > 0;
}

/** The folder above a file whose files a framework loads by their paths, so that a name there is a URL or an ID. */
export function loadedFolderOf(project: Project, name: string): string | undefined {
  const root = packagesAbove(project, name)[0]?.folder ?? "";
  // A feature's own `pages/` only looks like the framework's.
  const isAtTop = (folder: string): boolean => /^\/?(?:(?:src|app)\/)?[^/]+\/$/.test(folder.slice(root.length));
  return loadedPathsOf(project, name).find(isAtTop);
}

/** Whether a framework needs a file to be just where it is. SvelteKit marks those with a `+`. */
export function isLoadedByPath(project: Project, name: string): boolean {
  const isByName = !baseOf(name).startsWith("index.") && loadedPathsOf(project, name).includes(name);
  return isByName || baseOf(name).startsWith("+") || loadedFolderOf(project, name) !== undefined;
}

/** The starts of a file's name by which its package's dependencies load it. */
function loadedPathsOf(project: Project, name: string): string[] {
  const dependencies = [...dependenciesAt(project, name)];
  return LOADED_BY_DEFAULT.flatMap(([dependency, files]) =>
    files.flatMap((file) => {
      const match = file.exec(name);
      const isLoaded = match && dependencies.some((each) => dependency.test(each));
      return isLoaded ? name.slice(0, match.index + match[0].length) : [];
    }),
  );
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
export function chosenStemOf(name: string): string | undefined {
  const base = baseOf(name);
  // A migration's leading number belongs to the tool that ordered it, and a route's trailing underscore to its router.
  return DICTATED.test(base) || NEXT_FILE.test(name)
    ? undefined
    : base
        .replace(/\..*/, "")
        .replace(/^\d[\d_-]*/, "")
        .replace(/(?:^|\/)routes\//.test(name) ? /_$/ : /$/, "") || undefined;
}
