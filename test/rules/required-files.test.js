import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";

const check = checking("required-files");

it("asks for files beside others", () =>
  check(
    { "packages/a/package.json": "{} ✗", "packages/b/package.json": "{}", "packages/b/README.md": "" },
    { files: "README.md", beside: "packages/*/package.json" },
  ));

it("stops the commit that deletes a file, in both hosts", async () => {
  const workspace = projectWith(["use: required-files", "options: { files: LICENSE }"], { LICENSE: "Ours" }).commit();
  expect(await workspace.places()).toEqual([]);
  workspace.git("rm", "LICENSE");
  const places = ["CONSTITUTION.md:5 SEC-001"];
  expect([workspace.check(["--staged"]).places, workspace.check().places, workspace.eslint(["."]).places]).toEqual([
    places,
    places,
    places,
  ]);
});
