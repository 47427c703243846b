import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CHECKOUT } from "../support/workspace.js";

const home = fs.mkdtempSync(path.join(os.tmpdir(), "constitution-install-"));
const tarball = "./eslint-plugin-constitution.tgz";
const env = {
  ...process.env,
  PATH: [path.join(home, "tools/node_modules/.bin"), process.env.PATH].join(path.delimiter),
};

/** The commands that docs/eslint.md gives. */
const MANAGERS = {
  npm: { add: ["npm", "install", "--save-dev"], run: ["npx", "--no", "--"] },
  pnpm: { add: ["pnpm", "add", "--save-dev"], run: ["pnpm", "exec"] },
  yarn: { add: ["yarn", "add", "--dev"], run: ["yarn"] },
};

/** The example has no sentence that needs ESLint, and no code pattern, which needs a second native parser. */
const ARTICLES = `
## Installs

### INST-001 Short files

\`\`\`yaml
level: L2
check: Files are at most 2 lines
scope: extra/
\`\`\`

### INST-002 No alerts

\`\`\`yaml
level: L2
code: alert($A)
scope: extra/
\`\`\`
`;
const NEED_ESLINT = ["QUAL-002", "INST-001"];
const NEED_NONE = ["SEC-001", "QUAL-001", "API-003", "INST-002"];
const ALL = [...NEED_NONE, ...NEED_ESLINT];

beforeAll(() => {
  execFileSync("npm", ["pack", "--pack-destination", home], { cwd: CHECKOUT, stdio: "pipe" });
  fs.renameSync(path.join(home, fs.readdirSync(home)[0]), path.join(home, tarball));
  // As development tools of the package, these would weigh on every install from git.
  execFileSync("npm", ["install", "--prefix", path.join(home, "tools"), "pnpm@10", "@yarnpkg/cli-dist@4"], {
    stdio: "pipe",
  });
});
afterAll(() => fs.rmSync(home, { recursive: true }));

/** A copy of the example service, with the packages added by one manager. */
function install(manager, ...packages) {
  const cwd = fs.mkdtempSync(path.join(home, "project-"));
  const at = (name) => path.join(cwd, name);
  const spawn = ([command, ...args]) => spawnSync(command, args, { cwd, env, encoding: "utf8" });
  fs.cpSync(path.join(CHECKOUT, "examples/orders-service"), cwd, { recursive: true });
  fs.copyFileSync(path.join(home, tarball), at(tarball));
  fs.appendFileSync(at("CONSTITUTION.md"), ARTICLES);
  fs.mkdirSync(at("extra"));
  fs.writeFileSync(at("extra/old.js"), "var a = 1;\nalert(a);\nexport { a };\n");
  const added = spawn([...MANAGERS[manager].add, ...packages]);
  expect(added.status, added.stdout + added.stderr).toBe(0);
  return { at, run: (...args) => spawn([...MANAGERS[manager].run, ...args]) };
}

function expectLint({ run }) {
  const { stdout, stderr } = run("eslint", ".", "--format", "json");
  expect(stderr).toBe("");
  const found = JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId));
  expect(found).toEqual(expect.arrayContaining(ALL.map((id) => `constitution/${id}`)));
  expect(found).not.toContain(null);
}

function check({ run }) {
  const { stdout, stderr, status } = run("constitution", "check", "--format", "json");
  expect(stderr).toBe("");
  const { findings, problems } = JSON.parse(stdout);
  return { status, problems, found: findings.map(({ id }) => id) };
}

function expectCheck(project) {
  expect(check(project)).toEqual({ status: 1, problems: [], found: expect.arrayContaining(ALL) });
}

/** What `init` writes must then be enforced, with no problem. */
function expectInit(project) {
  fs.rmSync(project.at("CONSTITUTION.md"));
  fs.rmSync(project.at("eslint.config.mjs"));
  const { status, stderr } = project.run("constitution", "init");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(check(project).problems).toEqual([]);
}

it.each([
  ["eslint@9", "typescript@5"],
  ["eslint@10", "typescript@6"],
  ["eslint@10", "typescript@7"],
])("the tarball runs beside %s and %s", (...packages) => {
  const project = install("npm", ...packages, tarball);
  expectLint(project);
  expectCheck(project);
});

it.each(Object.keys(MANAGERS))("%s installs the tarball", (manager) => {
  const project = install(manager, "eslint", tarball);
  expect(fs.existsSync(project.at(".pnp.cjs"))).toBe(manager === "yarn");
  expectLint(project);
  expectCheck(project);

  // This test is outside Yarn's hooks, as a reader is, and cannot see into its archives.
  const [, page] = /Rule: (.+)/.exec(project.run("constitution", "explain", "API-003").stdout);
  expect(fs.existsSync(project.at(page))).toBe(true);

  // Another process tries the parser on this, and must find it too.
  fs.writeFileSync(project.at("extra/deep.js"), `alert(${"[".repeat(100_000)}${"]".repeat(100_000)});\n`);
  expect(project.run("constitution", "check", "extra/deep.js").stdout).toContain("nested too deeply");
  fs.rmSync(project.at("extra/deep.js"));

  expectInit(project);
});

it("npm installs from a git URL", () => {
  const project = install("npm", "eslint", `git+${pathToFileURL(CHECKOUT)}`);
  expectLint(project);
  expectCheck(project);
});

describe("without an ESLint that can load the plugin", () => {
  it("runs the command on ESLint 8's rules, and refuses withConstitution", () => {
    const project = install("npm", "eslint@8", tarball);
    expectCheck(project);
    const { status, stderr } = project.run("eslint", ".");
    expect(status).toBe(2);
    expect(stderr).toMatch(/needs ESLint 9\.15 or later, and this is 8\.57.*`constitution check`/);
    expectInit(project);
  });

  it.each([
    ["npm", [], "needs ESLint, which is not installed. Add `eslint`"],
    ["yarn", [], "needs ESLint, which is not installed. Add `eslint`"],
    ["npm", ["eslint@8.56.0"], "needs ESLint 8.57 or later, and 8.56.0 is installed. Upgrade it."],
  ])("with %s and %j, makes a problem of each article that needs one", (manager, packages, remedy) => {
    const project = install(manager, ...packages, tarball);
    const { status, problems, found } = check(project);
    expect(found).toEqual(expect.arrayContaining(NEED_NONE));
    expect(problems).toMatchObject(NEED_ESLINT.map(() => ({ message: expect.stringContaining(remedy) })));
    expect(status).toBe(2);
    expectInit(project);
  });
});
