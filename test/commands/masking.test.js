import crypto from "node:crypto";
import fs from "node:fs";
import { expect, it } from "vitest";
import { maskSecrets } from "../../src/engine/masking.js";
import { article, at, constitution } from "../support/articles.js";
import { RANDOM } from "../support/marked.js";
import { Workspace } from "../support/workspace.js";

const { privateKey } = crypto.generateKeyPairSync("rsa", { modulusLength: 1024 });
const PEM = privateKey.export({ type: "pkcs8", format: "pem" });
const ENCRYPTED = privateKey.export({ type: "pkcs1", format: "pem", cipher: "aes-128-cbc", passphrase: "a" });

const linesOf = (pem) => pem.split("\n").filter((line) => /^[\w+/=]{8,}$/.test(line));
const leaked = (pem, text) => linesOf(pem).filter((line) => text.includes(line));

it.each([
  ["in a template", PEM, (pem) => `const key = \`${pem}\`;`],
  ["on one line", PEM, (pem) => JSON.stringify({ pem })],
  ["joined from strings", PEM, (pem) => pem.replace(/.+/g, '"$&\\n" +')],
  ["indented, with CRLF", PEM, (pem) => `pem: |\r\n${pem.replace(/(.+)\n/g, "  $1\r\n")}`],
  ["with headers", ENCRYPTED, (pem) => pem],
  ["cut short", PEM.split("\n").slice(0, 6).join("\n"), (pem) => pem],
])("masks every line of a private key %s, and nothing after it", (_, pem, write) => {
  const text = `${write(pem)}\nrun();`;
  const masked = maskSecrets("a.txt", text);
  expect(leaked(pem, text).length).toBeGreaterThan(4);
  expect([leaked(pem, masked), masked.length, masked.slice(-6)]).toEqual([[], text.length, "run();"]);
});

it("leaves code that only handles a key's markers", () => {
  const text = 'pem.replace("-----BEGIN PRIVATE KEY-----", "").replace("-----END PRIVATE KEY-----", "");';
  expect(maskSecrets("a.js", text)).toBe(text);
});

it("keeps a key out of reports, briefs and the cache, whichever article reports its lines", () => {
  const workspace = new Workspace({
    "CONSTITUTION.md": constitution(
      at("L3", "forbid: ^.{61,}$"),
      at("L3", "use: no-warning-comments", "options: { terms: [begin], location: anywhere }"),
      at("L2", "check: Be kind", "manual: true"),
    ),
    "src/a.js": `export const pem = \`${PEM}\`;\n/* ${PEM} */\n`,
  });
  expect(workspace.check().places.length).toBeGreaterThan(20);
  const reports = ["stylish", "json", "sarif", "markdown"].map((format) => workspace.constitution(["-f", format]));
  const cache = fs
    .readdirSync(workspace.path(".git/constitution-cache"), { recursive: true, withFileTypes: true })
    .flatMap((entry) => (entry.isFile() ? fs.readFileSync(`${entry.parentPath}/${entry.name}`, "utf8") : []));
  const outputs = [...reports, workspace.constitution(["review"])].map(({ stdout }) => stdout);
  for (const text of [...outputs, cache.join()])
    expect([text.includes("src/a.js"), leaked(PEM, text)]).toEqual([true, []]);
});

it("masks a key that is in Base64 once more, and a secret where it is repeated", () => {
  const encoded = Buffer.from(PEM).toString("base64");
  expect(maskSecrets("a.yaml", `tls.key: ${encoded}\nkind: Secret`)).toMatch(/^tls\.key: \*+=*\nkind: Secret$/);
  expect(maskSecrets("a.js", `const apiKey = "${RANDOM}";\nuse({ "${RANDOM}": 1 });`)).not.toContain(RANDOM);
});

it("masks in a brief what an article about secrets has matched", () => {
  const { stdout } = new Workspace({
    "CONSTITUTION.md": constitution(
      article("No secrets", "id: OWN", "level: L2", "forbid: shop_[a-z0-9]{8}"),
      article("Be kind", "id: KIND", "level: L2", "manual: true"),
    ),
    "a.js": 'dial("shop_a1b2c3d4");\n',
  }).constitution(["review"]);
  expect([stdout.includes("dial("), stdout.includes("a1b2c3d4")]).toEqual([true, false]);
});
