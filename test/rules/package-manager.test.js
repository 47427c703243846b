import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("package-manager");

it("reports the others' lockfiles and fields", () =>
  check(
    {
      "package.json": '{\n"packageManager": "yarn@4.0.0" ✗\n}',
      "pnpm-lock.yaml": "a: 1",
      "web/yarn.lock": "# yarn ✗",
      "api/package.json": "{} ✗",
      "api/bun.lockb": "\0\0",
      "templates/a/package-lock.json": "{}",
    },
    { allow: "pnpm" },
  ));

it("can ban one alone", () => check({ "package-lock.json": "{} ✗", "yarn.lock": "" }, { deny: "npm" }));
