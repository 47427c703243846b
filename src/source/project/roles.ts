import { folderOf, hasScript } from "./names.js";

/** What a file is there for. A fixture serves tests and is none: their data, mocks, stories and set-up. */
type FileRole = "test" | "fixture" | "vendored" | "generated" | "sample" | "source";

/** What a folder of tests is called. `spec/` holds contracts and plans as often. */
export const TEST_FOLDERS = ["test", "tests", "__test__", "__tests__"];

interface Signs {
  any?: RegExp;
  /** `spec/openapi.yaml` is a contract, and `packages/testing/package.json` a manifest like any other. */
  script?: RegExp;
  other?: RegExp;
}

/** The first role that fits is the file's. */
const SIGNS = new Map<FileRole, Signs>([
  [
    "test",
    {
      any: /\/(?:tests?|e2e|__tests?__|__mocks__|__fixtures__)\//,
      script: /[.-](?:test|spec|e2e|cy)\.\w+$|\/(?:test-(?:helpers|utils)|specs?|cypress)\//,
    },
  ],
  [
    "fixture",
    {
      any: /\/(?:fixtures|testdata|__mocks__)\//,
      // A `stories/` alone may be a part of the product.
      script:
        /\/(?:(?:mocks|fakes|stubs|testing)\/|(?:vitest|jest)\.[\w.-]+$|stories\/[^/]*[mM]ock)|\.(?:stories|mocks?)\.\w+$/,
      other: /\/__\w+__\//,
    },
  ],
  [
    "vendored",
    {
      any: /\/(?:vendored|third[-_]?party|bower_components|\.yarn)\/|(?:^|\/(?:public|static|assets|www)(?:\/.*)?)\/vendors?\//,
    },
  ],
  [
    "generated",
    {
      any: /\.(?:min|gen)\.\w+$|-lock\.yaml$|\/\.(?:specify|react-email|wrangler|astro|svelte-kit|nuxt|next|docusaurus|expo)\//,
      script: /\/__generated__\/|\/dist\/.*js$/,
    },
  ],
  // A `vendor/` further down holds other people's manifests, but its scripts may be about the team's vendors.
  ["sample", { any: /\/(?:templates?|examples?|demos?|playgrounds?|samples?|vendor)\// }],
]);

/** What a file is there for, by its name alone. `isForeign` also reads the marks that it carries. */
export function roleOf(name: string): FileRole {
  for (const role of SIGNS.keys()) if (fitsRole(name, role)) return role;
  return "source";
}

/** Whether a name has the signs of a role, as `vendor/a.test.js` has those of two. */
export function fitsRole(name: string, role: FileRole): boolean {
  const { any, script, other } = SIGNS.get(role) ?? {};
  const path = `/${name}`;
  return any?.test(path) === true || (hasScript(name) ? script : other)?.test(path) === true;
}

export function isTest(name: string): boolean {
  return fitsRole(name, "test");
}

/** A test, or what only tests use. */
export function isForTests(name: string): boolean {
  return isTest(name) || fitsRole(name, "fixture");
}

/** Whether a manifest or a config sets up the project itself, and not a fixture, a template or a copy. */
export function isOwnSetup(name: string): boolean {
  return roleOf(`${folderOf(name)}/`) === "source";
}
