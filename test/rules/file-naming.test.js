import { expect, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("file-naming", "scope: src/");

it("judges the part of the name that its author chose", async () => {
  const spared = [
    "user-list.test.ts",
    "index.ts",
    "[userId].tsx",
    "_app.tsx",
    "README.md",
    "Dockerfile",
    "0001_add-users.sql",
  ];
  const files = { ...Object.fromEntries(spared.map((name) => [`src/${name}`, ""])), "src/UserList.test.ts": "✗" };
  expect(await check(files, { case: "kebab-case" })).toEqual([expect.stringContaining("`user-list.test.ts`")]);
});

it("takes several cases, and forms", () =>
  check(
    { "src/aB.service.ts": "", "src/AB.service.ts": "", "src/a_b.service.ts": "✗", "src/aB.ts": "✗" },
    { case: ["camelCase", "PascalCase"], match: "*.service.ts" },
  ));

it("leaves a route's trailing underscore to its router", () =>
  checking("file-naming")({ "routes/pets_.edit.ts": "", "lib/pets_.ts": "✗" }, { case: "kebab-case" }));

it("excepts a class's file, and one that only helps components, where it is asked to", async () => {
  const files = { "src/Scene.ts": "export class Scene {}", "src/Stage.ts": "export class Scene {} ✗" };
  await check(files, { case: "camelCase", except: "classes" });
  await check({ "src/Scene.ts": "export class Scene {} ✗" }, { case: "camelCase" });
  await check(
    {
      "src/toasts.tsx": "export const show = () => toast(<p />);",
      "src/card.tsx": "export const Card = () => <p />; ✗",
    },
    { case: "PascalCase", except: "helpers" },
  );
});

it("spares a name that the package's framework loads", () =>
  check(
    {
      "src/web/package.json": '{ "dependencies": { "gatsby": "5", "@sveltejs/kit": "2" } }',
      "src/web/gatsby-node.js": "",
      "src/web/src/service-worker.ts": "",
      "src/service-worker.ts": "✗",
    },
    { case: "camelCase" },
  ));
