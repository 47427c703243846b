import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { at, ban, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { Workspace } from "../support/workspace.js";

const FILES = {
  "CONSTITUTION.md": constitution(
    ban("alpha"),
    at("L2", "check: Prices are in the customer's currency", "with: touch pwned"),
    at("L3", "check: Names are kind"),
  ),
  "src/price.js": `const token = "${RANDOM}";\nshow(  usd );\n`,
  "other.js": "show(usd);",
};
const claim = (changes) => ({
  id: "SEC-002",
  file: "src/price.js",
  line: 2,
  code: "show( usd )",
  message: "Dollars.",
  ...changes,
});

/** A stand-in for a model: it saves the brief, and then runs `code`. */
function review(code, ...args) {
  const workspace = new Workspace({
    ...FILES,
    "model.cjs": `require("fs").writeFileSync("brief.md", require("fs").readFileSync(0)); ${code}`,
  });
  return { workspace, ...workspace.check(["--with", "node model.cjs", ...args], {}, "review") };
}
const replying = (text) => `console.log(${JSON.stringify(text)})`;
const finding = (...findings) => replying(JSON.stringify({ findings }));

it("prints the manual articles and their files, with no secret, and starts nothing", () => {
  const workspace = new Workspace(FILES);
  const { stdout, status } = workspace.constitution(["review"]);
  expect(stdout).toMatch(/SEC-002[^]*customer's currency[^]*src\/price\.js[^]*2\| show/);
  expect(stdout).not.toMatch(new RegExp(`SEC-001|other\\.js|${RANDOM}`));
  expect([status, fs.existsSync(workspace.path("pwned"))]).toEqual([0, false]);
});

it("gates by level, and marks findings as a model's", () => {
  const { status, report, workspace } = review(finding(claim()));
  expect([status, report.findings]).toMatchObject([1, [{ id: "SEC-002", line: 2, modelJudged: true }]]);
  expect(workspace.read("brief.md")).toContain("customer's currency");
  expect(review(finding(claim({ id: "SEC-003" })))).toMatchObject({
    status: 0,
    places: ["src/price.js:2 SEC-003 warn"],
  });
});

it("drops what is not there", () => {
  const invented = [
    { line: 1 },
    { line: 9 },
    { code: "show(eur)" },
    { code: " " },
    { id: "SEC-001" },
    { file: "other.js", line: 1, code: "show" },
  ];
  expect(review(finding(...invented.map(claim)))).toMatchObject({
    status: 0,
    places: [],
    report: { notes: [expect.anything(), expect.stringContaining("Dropped 6")] },
  });
});

it("reads a reply in a fence or an envelope", () => {
  const fenced = `Here you are:\n\`\`\`json\n${JSON.stringify([claim()])}\n\`\`\``;
  for (const reply of [fenced, JSON.stringify({ result: fenced })]) expect(review(replying(reply)).status).toBe(1);
});

it.each([
  ["fails", `${finding()}; process.exit(3)`, /exit code 3/],
  ["says nothing", "", /reply is not/],
  ["chats", replying("Looks good to me {}"), /reply is not/],
  ["leaves fields out", finding({ id: "SEC-002" }), /reply is not/],
  ["hangs", "setInterval(() => {}, 1000)", /no reply in 1 s/, "--timeout", "1"],
])("exits 2 when the command %s", (_, code, message, ...args) => {
  expect(review(code, ...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

describe("a change", () => {
  const filler = Array.from({ length: 90 }, (_, index) => `step${index}();\n`).join("");
  const job = (guard) => `far();\n${filler}${guard}send();\n`;
  const REMOVED = {
    id: "jobs/AGENTS.md:1",
    file: "jobs/a.js",
    line: 92,
    code: "assertStaff(user)",
    message: "Put it back.",
  };
  const changed = () => {
    const workspace = new Workspace({
      "CONSTITUTION.md": `---\nsources: ["*/AGENTS.md"]\n---\n${constitution(ban("alpha"))}`,
      "jobs/AGENTS.md": "- Only staff may send jobs.\n",
      "web/AGENTS.md": "- Pages must be light.\n",
      "jobs/a.js": job(`assertStaff(user);\nconst token = "${RANDOM}";\n`),
      "web/a.js": "",
      ".git/model.cjs": `const fs = require("fs"); fs.appendFileSync(".git/briefs", fs.readFileSync(0)); ${finding(REMOVED)}`,
    });
    workspace.commit();
    workspace.write({ "jobs/a.js": job("").replace("send", "post") }).git("add", "-A");
    return workspace;
  };

  it.each([["--since", "HEAD"], ["--staged"]])(
    "is shown by %s with its context, its own statements and no secret",
    (...flags) => {
      const { stdout } = changed().constitution(["review", ...flags]);
      expect(stdout).toMatch(/Only staff[^]*91\| step89\(\);\n92- assertStaff\(user\);\n[^]*92\+ post/);
      expect(stdout).not.toMatch(new RegExp(`far\\(|Pages must|${RANDOM}`));
    },
  );

  it("is asked about once, and again only for what is new", () => {
    const workspace = changed();
    const run = (...flags) => {
      workspace.write({ ".git/briefs": "" });
      const { places } = workspace.check(["--since", "HEAD", "--with", "node .git/model.cjs", ...flags], {}, "review");
      return [places, workspace.read(".git/briefs").match(/Only staff|are short/g)];
    };
    const found = ["jobs/a.js:92 jobs/AGENTS.md:1 warn"];
    expect([run(), run(), run("--no-cache")]).toEqual([
      [found, ["Only staff"]],
      [found, null],
      [found, ["Only staff"]],
    ]);
    workspace.write({ "jobs/AGENTS.md": "- Jobs are short.\n- Only staff may send jobs.\n" });
    expect(run()).toEqual([expect.arrayContaining(["jobs/a.js:92 jobs/AGENTS.md:2 warn"]), ["are short"]]);
  });
});
