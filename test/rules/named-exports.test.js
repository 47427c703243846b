import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("named-exports");

it("spares a framework's files only where that framework is", () =>
  check({
    "web/package.json": '{ "dependencies": { "next": "16" } }',
    "web/app/sitemap.ts": "export default () => [];",
    "web/pages/a.tsx": "export default () => null;",
    "web/app/card.tsx": "export default () => null; ✗",
    "web/app/card.stories.tsx": "export default {};",
    "api/pages/a.ts": "const a = 1;\nexport { a as default }; ✗",
  }));

it.each([
  ["package.json", '{ "devDependencies": { "@vercel/node": "5" } }'],
  ["vercel.json", "{}"],
])("spares Vercel's functions, which %s shows", (name, text) =>
  check({
    "web/package.json": "{}",
    [`web/${name}`]: text,
    "web/api/pets.ts": "export default () => {};",
    "web/api/_lib/db.ts": "export default {}; ✗",
    "web/src/api/client.ts": "export default {}; ✗",
  }),
);
