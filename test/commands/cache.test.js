import { execFile } from "node:child_process";
import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { at, ban, constitution } from "../support/articles.js";
import { lawsWith, SERVER, VERSIONS, withoutTime } from "../support/small-server.js";
import { BIN, Workspace } from "../support/workspace.js";

const FOLDER = ".git/constitution-cache";
const FOUND = ["src/create.js:5 API-004"];
const leaking = (files) => new Workspace({ ...SERVER, "src/create.js": VERSIONS["src/create.js"][1], ...files });

const documentsOf = (workspace) =>
  fs
    .readdirSync(workspace.path(FOLDER), { recursive: true })
    .map((name) => `${FOLDER}/${name}`)
    .filter((name) => fs.statSync(workspace.path(name)).isFile());

describe("the cache", () => {
  it("lies where git cannot commit it", () => {
    const workspace = leaking().commit();
    expect(workspace.check().places).toEqual(FOUND);
    expect(documentsOf(workspace)).not.toEqual([]);
    expect(workspace.git("status", "--porcelain", "--ignored").stdout).toBe("");
  });

  it("is not written under --no-cache", () => {
    const workspace = leaking();
    expect(workspace.check(["--no-cache"]).places).toEqual(FOUND);
    expect(fs.existsSync(workspace.path(FOLDER))).toBe(false);
  });

  it("holds no secret, nor the text of a clean file", () => {
    const secret = ["ghp", "x7Kq2LmP9vTz4RbN8cWd3YhJ6sFa1GeU5oXi"].join("_");
    const workspace = leaking({
      "src/keys.js": `export const token = "${secret}";\nbeta;\n`,
      "src/b.js": "privately;",
    });
    expect(workspace.check().places).toContain("src/keys.js:1 SAFE-001");
    const kept = documentsOf(workspace)
      .map((name) => workspace.read(name))
      .join();
    expect(kept).toContain("SAFE-001");
    expect(kept).not.toMatch(new RegExp(`${secret.slice(10, 30)}|privately`));
  });

  it.each([
    ["cut short", (text) => text.slice(0, text.length / 2)],
    ["emptied", () => ""],
    ["altered, and still JSON", (text) => text.replaceAll("API-004", "API-001")],
  ])("changes nothing when it is %s", (_, damage) => {
    const workspace = leaking();
    workspace.check();
    for (const name of documentsOf(workspace)) workspace.write({ [name]: damage(workspace.read(name)) });
    expect(workspace.check()).toMatchObject({ places: FOUND, status: 1, stderr: "" });
  });

  it("changes nothing when it cannot be written", () => {
    expect(
      leaking()
        .write({ [FOLDER]: "a file" })
        .check(),
    ).toMatchObject({ places: FOUND, status: 1, stderr: "" });
  });

  it("changes nothing when runs write it at once", async () => {
    const workspace = leaking();
    const run = () =>
      promisify(execFile)(process.execPath, [BIN, "-f", "json"], { cwd: workspace.root }).catch((error) => error);
    const outputs = (await Promise.all([run(), run(), run(), run()])).map(({ stdout }) => stdout);
    const uncached = withoutTime(workspace.check(["--no-cache"]).stdout);
    expect([...outputs, workspace.check().stdout].map(withoutTime)).toEqual(Array(5).fill(uncached));
  });

  it("notices an edit that keeps a file's size and its time of modification", () => {
    const workspace = new Workspace({ "CONSTITUTION.md": lawsWith(ban("beta")), "src/a.js": "alfa;\n" });
    const backdate = () => fs.utimesSync(workspace.path("src/a.js"), 1000, 1000);
    backdate();
    expect(workspace.check().places).toEqual([]);
    workspace.write({ "src/a.js": "beta;\n" });
    backdate();
    expect(workspace.check().places).toEqual(["src/a.js:1 SEC-001"]);
  });
});

describe("a second run", () => {
  /** The project's files that a check reads, with `hook` run before each read. */
  function filesRead(workspace, hook = "") {
    workspace.write({
      ".git/spy.cjs": `const fs = require("fs"), read = fs.readFileSync, seen = [];
        fs.readFileSync = (file, ...rest) => {
          const name = String(file).slice(process.cwd().length + 1);
          if (!String(file).startsWith(process.cwd() + "/src/")) return read(file, ...rest);
          seen.push(name);
          ${hook}
          return read(file, ...rest);
        };
        process.on("exit", () => console.error([...new Set(seen)].join(" ")));`,
    });
    return workspace.run(process.execPath, ["-r", "./.git/spy.cjs", BIN]).stderr.trim();
  }
  const settled = (workspace) => setTimeout(30, workspace);
  const BUTTON = "export const Button = () => <b />;\n";

  it.each([
    ["nothing has changed", {}, ""],
    ["a component is edited", { "src/Button.jsx": `import "./plain.js";\n${BUTTON}` }, "src/Button.jsx"],
    ["a component is added", { "src/Link.jsx": BUTTON }, "src/Link.jsx"],
  ])("reads no other file when %s", async (_, change, expected) => {
    const workspace = await settled(leaking({ "src/Button.jsx": BUTTON }));
    workspace.check();
    expect(filesRead(await settled(workspace.write(change)))).toBe(expected);
    expect(workspace.check().places).toEqual(FOUND);
  });

  it("does not believe a verdict on bytes that a file held only for a moment", async () => {
    const workspace = await settled(new Workspace({ "CONSTITUTION.md": lawsWith(ban("beta")), "src/a.js": "beta;" }));
    const detour = `fs.writeFileSync(file, "alfa;"); const other = read(file, ...rest); fs.writeFileSync(file, "beta;"); return other;`;
    filesRead(workspace, detour);
    expect((await settled(workspace)).check().places).toEqual(["src/a.js:1 SEC-001"]);
  });

  it("notices, in a package, a change to a config above it", async () => {
    const aliasTo = (target) => JSON.stringify({ compilerOptions: { paths: { "@x/*": [target] } } });
    const workspace = await settled(
      new Workspace({
        "CONSTITUTION.md": constitution(at("L2", "use: restricted-imports", "options: { deny: [web/] }")),
        "tsconfig.json": aliasTo("lib/*"),
        "web/a.ts": "",
        "src/CONSTITUTION.md": "---\nextends: ../CONSTITUTION.md\n---\n",
        "src/a.ts": 'import "@x/a";',
      }),
    );
    const places = () => workspace.check([], { cwd: "src" }).places;
    expect([places(), workspace.write({ "tsconfig.json": aliasTo("web/*") }) && places()]).toEqual([
      [],
      ["a.ts:1 SEC-001"],
    ]);
  });

  it("loads neither a file that no article covers, nor a large one that is binary", () => {
    const workspace = new Workspace({
      "CONSTITUTION.md": constitution(ban("beta", "L2", "exclude: src/notes.txt")),
      "src/a.js": "",
      "src/notes.txt": "beta",
      "src/intro.mp4": Buffer.alloc(2 << 20),
    });
    expect(filesRead(workspace)).toBe("src/a.js");
  });
});

it("judges a component with no model of the server, unless it handles a request", () => {
  const workspace = leaking({
    "src/Button.jsx": "export const Button = () => <b />;\n",
    "src/Page.jsx": "export const send = (res) => res.json(<b />);\n",
  });
  workspace.check(["src/Button.jsx"]);
  expect(fs.existsSync(workspace.path(FOLDER))).toBe(false);
  workspace.check(["src/Page.jsx"]);
  expect(documentsOf(workspace)).not.toEqual([]);
});
