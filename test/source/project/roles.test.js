import { expect, it } from "vitest";
import { isOwnSetup, roleOf } from "../../../src/source/project/roles.ts";

it.each([
  ["test", ["a.test.ts", "a.e2e-spec.ts", "spec/a.js", "tests/api.yaml", "src/__mocks__/fs.js"]],
  [
    "fixture",
    ["fixtures/api.yaml", "src/testing/bank.ts", "jest.setup.js", "Card.stories.tsx", "__snapshots__/a.json"],
  ],
  ["vendored", ["vendor/a.js", "public/js/vendor/a.js", "lib/third_party/a.c"]],
  ["generated", ["a.min.js", "routes.gen.ts", "pnpm-lock.yaml", "web/.next/a.js"]],
  ["sample", ["examples/shop/package.json", "templates/app/tsconfig.json"]],
  ["source", ["spec/api.yaml", "api-spec.json", "src/contest/a.ts", "packages/testing/package.json", "stories/a.ts"]],
])("knows the role %s", (role, names) => expect(names.filter((name) => roleOf(name) !== role)).toEqual([]));

it("judges a project's set-up by its folder", () => {
  const own = ["jest.config.js", "web/pnpm-lock.yaml"];
  expect([...own, "demo/package.json", "php/vendor/a/package.json"].filter(isOwnSetup)).toEqual(own);
});
