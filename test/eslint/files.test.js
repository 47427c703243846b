import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { article, ban, constitution } from "../support/articles.js";
import { MAJORS, Workspace } from "../support/workspace.js";

const EVERYWHERE = constitution(article("A", "level: L1", "pattern: café", "fix: bar", "scope: '**/*'"));
const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each(MAJORS)("ESLint %i", (major) => {
  const project = (files) => new Workspace({ "CONSTITUTION.md": EVERYWHERE, ...files }, { major });

  it("honours disable comments in each language, and not in strings", async () => {
    const off = "eslint-disable-next-line constitution/SEC-001, other/rule -- agreed";
    const workspace = project({
      "a.py": `# ${off}\ncafé\ns = "# ${off}"\ncafé`,
      "a.yml": `a: it's café # eslint-disable-line\nb: café`,
      "a.sh": "# eslint-disable constitution/SEC-001\ncafé\n# eslint-enable\ncafé",
      Dockerfile: `# ${off}\nRUN café`,
      "a.sql": `-- ${off}\ncafé`,
      "a.css": `/* ${off} */\n.café {}`,
      "a.md": `<!-- ${off} -->\ncafé \`<!-- ${off} -->\`\ncafé`,
      "a.go": "/* eslint constitution/SEC-001: warn */\ncafé",
      "a.tsx": `// ${off}\n<a>café</a>;`,
    });
    expect(await workspace.places()).toEqual([
      "a.go:2 SEC-001 warn",
      "a.md:3 SEC-001",
      "a.py:4 SEC-001",
      "a.sh:4 SEC-001",
      "a.yml:2 SEC-001",
    ]);
  });

  it.each([
    ["Windows-1252", Buffer.from("a;\ncafé;", "latin1")],
    ["UTF-16LE", utf16("\uFEFFa;\r\ncafé;")],
    ["UTF-16BE", utf16("\uFEFFa;\ncafé;").swap16()],
    ["UTF-16 with no mark", utf16("a;\ncafé;")],
  ])("reads %s and leaves it unfixed", async (_, bytes) => {
    const workspace = project({ "a.ts": bytes, "a.txt": bytes });
    expect(await workspace.places({ fix: true })).toEqual(["a.ts:2 SEC-001", "a.txt:2 SEC-001"]);
    expect([workspace.read("a.ts", null), workspace.read("a.txt", null)]).toEqual([bytes, bytes]);
  });

  it("reports a file that it cannot decode", async () => {
    const { messages } = await project({ "a.txt": Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]) }).lint();
    expect(messages).toMatchObject([{ severity: 2, message: expect.stringContaining("UTF-32") }]);
  });

  it("leaves out binaries, broken links and what git ignores, but not what it tracks", async () => {
    const workspace = project({
      ".gitignore": "*.log\nbuild/\n",
      "lib/.gitignore": "!kept.log\n",
      "a.log": "café",
      "build/a.js": "café(<a />",
      "build/forced.txt": "café",
      "lib/kept.log": "café",
      "a.png": "\0café",
      "video.ts": Buffer.from([0x47, 0, 0xff, 0, 0x80]),
    });
    workspace.git("add", "-f", "build/forced.txt");
    fs.symlinkSync("nowhere", workspace.path("dangling"));
    fs.symlinkSync(".", workspace.path("loop"));
    expect(await workspace.places()).toEqual(["build/forced.txt:1 SEC-001", "lib/kept.log:1 SEC-001"]);
  });

  it("neither blocks on nor deletes comments meant for another ESLint set-up", async () => {
    const code = "/* eslint-env node */\n// eslint-disable-next-line no-console, react/no-danger\nconst a = <b />;\n";
    const workspace = project({ "a.js": code, "b.tsx": code });
    expect(await workspace.places({ fix: true })).toEqual([]);
    expect(workspace.read("a.js")).toBe(code);
  });

  it("runs a pattern over a script that does not parse", async () => {
    const workspace = project({
      "CONSTITUTION.md": constitution(ban("old")),
      "src/a.ts": "<%= name %>\nold\n// eslint-disable-next-line\nold",
    });
    expect(await workspace.places()).toEqual(["src/a.ts:2 SEC-001"]);
  });
});
