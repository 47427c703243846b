import { expect, it } from "vitest";
import { each, init, NAMES } from "../support/init.js";

const CATCH = (body) => `(req, res) => load().catch((e) => res.status(500).json(${body}))`;

/** The given lines from line 3 on, then forty routes that break nothing. */
const api = (...lines) => ({
  "app.js": [
    'import express from "express"; import { PrismaClient } from "@prisma/client";',
    "const app = express(), db = new PrismaClient();",
    ...lines,
    ...Array.from({ length: 40 }, (_, index) => `app.get("/v1/r${index}s/:id", (req, res) => res.json({ id: 1 }));`),
  ].join("\n"),
});
const blocked = (workspace) =>
  workspace
    .check()
    .report.findings.filter(({ blocking }) => blocking)
    .map(({ id, line }) => `${id}:${line}`);

it.each([
  ["L1 API-001", "get", '(req, res) => res.json({ success: false, error: "No" })'],
  ["L2 API-003", "post", "(req, res) => db.pet.create({ data: req.body })"],
  ["L2 API-004", "get", CATCH("e.message")],
  ["L2 API-005", "get", "(req, res) => res.send(unlock(req.query.password))"],
  ["L2 API-007", "get", "(req, res) => res.json({ password: smtp.password })"],
  ["L2 API-008", "get", "async (req, res) => { await db.pet.deleteMany(); res.end(); }"],
])("lowers a broken %s or baselines it, and shows its place", (article, method, handler) => {
  const [level, id] = article.split(" ");
  const [old, next] = ["pets", "toys"].map((name) => `app.${method}("/v1/${name}", ${handler});`);
  const lowered = init(api(old));
  expect(lowered.stdout).toMatch(
    new RegExp(`L3 ${id} .*\\(1 violation, so it starts below ${level}\\)\n +at app.js:3\n`),
  );
  expect(blocked(lowered.workspace)).toEqual([]);

  const { workspace, stdout } = init(api(old), "--baseline");
  expect(stdout).toMatch(new RegExp(`${article} .*\\(1 violation, now in the baseline\\)\n +at app.js:3\n`));
  expect(blocked(workspace)).toEqual([]);
  expect(blocked(workspace.write(api(old, next)))).toContain(`${id}:4`);
});

it("neither turns off nor loosens an article on safety, however often it is broken", () => {
  const routes = Array.from({ length: 40 }, (_, index) => [
    `app.get("/v1/a${index}s", ${CATCH("e.message")});`,
    `app.get("/v1/b${index}s", (req, res) => res.json({ success: false }));`,
  ]);
  const { workspace, stdout } = init(api(...routes.flat()), "--baseline");
  expect(stdout).toMatch(/L1 API-001 .*40 violations[^]*L2 API-004 .*40 violations.*\n +at app.js:3, .* and 35 more/);
  expect(workspace.read("CONSTITUTION.md")).not.toMatch(/API-00[14]/);
});

it("turns a convention off where over a fifth of the routes depart from it, unless a guide states it", () => {
  const verbs = (length) => api(...Array.from({ length }, (_, index) => `app.post("/v1/v${index}s/create", f);`));
  expect(init(verbs(10)).stdout).toContain("L3 API-002");
  expect(init(verbs(11)).stdout).toContain("are off: API-002");
  const guide = {
    "package.json": '{ "dependencies": { "express": "5" } }',
    "AGENTS.md": "- Route paths must be nouns\n",
  };
  expect(init({ ...verbs(11), ...guide }).stdout).toContain("L3 API-002");
});

it("does not count a test's own server against an article", () => {
  const harness = 'import express from "express";\nexpress().post("/login", (req) => save(req.body));';
  expect(init({ ...api(), "src/test-helpers/app.js": harness }).stdout).toMatch(/L2 API-003 [^(]*?\n/);
});

const modules = (...names) => each((name) => ({ [`src/${name}.js`]: "run();" }), names);
const EIGHT = [...NAMES, "a-b", "c-d"];

it("takes six files, and four in five, for a habit", () => {
  expect(init(modules(...NAMES)).stdout).toContain("L2 QUAL-001 File names are kebab-case\n");
  expect(init(modules(...NAMES.slice(1))).stdout).not.toContain("kebab");
  expect(init(modules(...EIGHT.slice(1), "OddOne", "OddTwo")).stdout).not.toContain("kebab");
});

it("lowers a broken habit or baselines it, and shows its places", () => {
  const files = modules(...EIGHT, "OddOne", "OddTwo");
  const lowered = init(files);
  expect(lowered.stdout).toMatch(/L3 QUAL-001 .*starts below L2\)\n +at src\/OddOne.js:1 and src\/OddTwo.js:1\n/);
  expect(lowered.workspace.read("CONSTITUTION.md")).toMatch(/8 of 10 files agree[^]*`src\/OddOne.js:1`[^]*Raise\sit/);
  expect(lowered.workspace.eslint(["."]).status).toBe(0);

  const { workspace, stdout } = init(files, "--baseline");
  expect(stdout).toMatch(/L2 QUAL-001 .*now in the baseline\)\n +at src\/OddOne.js:1 and src\/OddTwo.js:1\n/);
  expect([workspace.eslint(["."]).status, workspace.write(modules("OddThree")).check().status]).toEqual([0, 1]);
});

it("does not lower a habit for the generated files that break it", () => {
  const { workspace, stdout } = init({ ...modules(...NAMES), "src/ApiTypes.js": "// @generated\nrun();" });
  expect(stdout).toContain("L2 QUAL-001 File names are kebab-case\n");
  expect(workspace.check().places).toEqual([]);
});

it("keeps a habit's level in the package that holds to it", () => {
  const inside = (folder, ...names) => each((name) => ({ [`apps/${folder}/src/${name}.js`]: "run();" }), names);
  const { stdout } = init({ ...inside("a", ...NAMES), ...inside("b", ...NAMES, "OddOne") });
  expect(stdout).toMatch(/L2 .*kebab-case \(apps\/a\)\n.*L3 .*kebab-case \(apps\/b\)/);
});

it("lowers or baselines what a guide states, however few files keep to it", () => {
  const files = { "AGENTS.md": "- Never use `any`\n", "a.ts": "export let a: any;\n" };
  expect(init(files).stdout).toMatch(/L3 QUAL-001 .*\n +at a.ts:1\n/);
  expect(init(files, "--baseline").stdout).toMatch(/L2 QUAL-001 .*\n +at a.ts:1\n/);
});
