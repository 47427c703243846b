import { expect, it } from "vitest";
import { checking, projectWith } from "../support/marked.js";

const check = checking("restricted-files");

it("reports files outside their folder", () =>
  check(
    { "src/a.sql": "select 1; ✗", "db/b.sql": "select 1;", "out/c.sql": "", ".gitignore": "out" },
    { deny: "**/*.sql", allow: "db/" },
  ));

it("reports a binary file on the constitution", () => {
  const { findings } = projectWith(["use: restricted-files", 'options: { deny: "**/*.p12" }'], {
    "a.p12": "\0\0",
  }).check().report;
  expect(findings).toMatchObject([{ file: "CONSTITUTION.md", message: expect.stringContaining("`a.p12`") }]);
});
