import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("no-barrel-files");

it("reports files that only gather others", () =>
  check({
    "package.json": '{ "exports": { ".": "./dist/index.js", "./tools": "./dist/tools.js" } }',
    "src/index.ts": 'export * from "./a";',
    "src/tools.ts": 'export * from "./a";\nexport * from "./b";',
    "src/a/index.ts": 'import { x } from "./x";\nexport { x }; ✗',
    "src/all.ts": 'export * from "./a"; ✗\nexport * from "./b";',
    "src/b/index.ts": 'export * from "./x";\nexport const b = 1;',
    "src/page.ts": 'export { default } from "./a";',
  }));

it("spares what a framework loads by its path, and not a folder that only looks so", () => {
  const both = 'export { GET } from "./a";\nexport { POST } from "./b";';
  return check({
    "package.json": '{ "dependencies": { "next": "16" } }',
    "app/api/pets/route.ts": both,
    "pages/index.tsx": 'export { default } from "../home";',
    "src/routes/+server.ts": both,
    "features/pets/pages/index.ts": 'export * from "./a"; ✗',
  });
});

const BARREL = 'export * from "./a";\nexport * from "./b";';

it.each(["./src/*/index.ts", "./dist/*/index.js"])("spares the entry points that %s stands for", (target) =>
  check({
    "package.json": JSON.stringify({ exports: { "./*": { import: target } } }),
    "src/dock/index.ts": BARREL,
    "src/dock/all.ts": BARREL.replace("\n", " ✗\n"),
  }),
);

it.each([
  ["next", "src/instrumentation.ts"],
  ["@sveltejs/kit", "src/hooks.server.ts"],
  ["astro", "src/pages/api/index.ts"],
  ["astro", "src/actions/index.ts"],
  ["gatsby", "gatsby-browser.js"],
  ["@angular/core", "src/public-api.ts"],
])("spares what %s loads as %s, only where it is used", (dependency, name) =>
  check({
    "web/package.json": JSON.stringify({ dependencies: { [dependency]: "1" } }),
    [`web/${name}`]: BARREL,
    [`other/${name}`]: BARREL.replace("\n", " ✗\n"),
    "other/.storybook/preview.ts": BARREL,
  }),
);
