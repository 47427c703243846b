import { describe, expect, it } from "vitest";
import { article, ban, constitution } from "../support/articles.js";
import { configWith, MAJORS, Workspace } from "../support/workspace.js";

const LAWS = constitution(ban("shout"), article("Explained", "level: L2", "use: explained-exceptions", "scope: src/"));
const FILES = {
  "src/good.js": "// eslint-disable-next-line constitution/SEC-001 -- a quotation, until 2999-01-01\nshout;\n",
  "src/theirs.js": "// eslint-disable-next-line no-undef\ncalm;\n",
  "src/bare.js": "// eslint-disable-next-line constitution/SEC-001\nshout;\n",
  "src/only-a-day.js": "shout; // eslint-disable-line constitution/SEC-001 -- until 2999-01-01\n",
  "src/late.js": "// eslint-disable-next-line constitution/SEC-001 -- a quotation, until 2020-01-01\nshout;\n",
  "src/no-day.js": "// eslint-disable-next-line constitution/SEC-001 -- a quotation, until 2999-13-45\nshout;\n",
  "src/all.js": "/* eslint-disable */\nshout;\n",
  "src/itself.js":
    "/* eslint-disable constitution/SEC-002 -- hush */\nshout; // eslint-disable-line constitution/SEC-001\n",
  "src/setting.js": "/* eslint constitution/SEC-002: off, constitution/SEC-001: warn */\n",
  "src/a.yaml": "# eslint-disable\nshout: 1\n",
};
const EXPECTED = [
  "a.yaml:1",
  "all.js:1",
  "bare.js:1",
  "itself.js:2",
  "late.js:1",
  "no-day.js:1",
  "only-a-day.js:1",
  "setting.js:1",
  "setting.js:1",
].map((place) => `src/${place} SEC-002`);

it("demands a reason, ends on its day, and cannot be silenced", () => {
  expect(new Workspace({ "CONSTITUTION.md": LAWS, ...FILES }).check().places).toEqual(EXPECTED);
});

describe.each(MAJORS)("in ESLint %i", (major) => {
  it.each(["[]", '[{ linterOptions: { reportUnusedDisableDirectives: "off" }, rules: { eqeqeq: "error" } }]'])(
    "gives the same beside %s",
    async (configs) => {
      const workspace = new Workspace(
        { "CONSTITUTION.md": LAWS, "eslint.config.mjs": configWith(configs), ...FILES },
        { major },
      );
      expect(await workspace.places()).toEqual(EXPECTED);
    },
  );
});
