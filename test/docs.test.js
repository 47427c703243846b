import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { catalog } from "../rules/index.ts";
import { readConstitution } from "../src/constitution/read.ts";
import { describeClause } from "../src/constitution/sentences/clause.ts";
import { understand } from "../src/constitution/sentences/understand.ts";
import { projectWith } from "./support/marked.js";
import { CHECKOUT, Workspace } from "./support/workspace.js";

const read = (name) => fs.readFileSync(path.join(CHECKOUT, name), "utf8");

/** The fenced blocks below a heading. A file's name follows its language, as in "ts src/a.ts". */
function blocksUnder(page, heading) {
  const section = page.split(/^## /m).find((part) => part.startsWith(heading)) ?? "";
  return Array.from(section.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm), ([, language, name, text]) => [
    name || `example.${language}`,
    text,
  ]);
}

describe.each([...catalog.values()])("$name", ({ name, options }) => {
  const page = read(`docs/rules/${name}.md`);
  const keys = [blocksUnder(page, "Article")[0]?.[1] ?? `use: ${name}`];
  const findingsIn = async (heading) => {
    const files = Object.fromEntries([...blocksUnder(page, "Given"), ...blocksUnder(page, heading)]);
    expect(blocksUnder(page, heading)).not.toEqual([]);
    return projectWith(keys, files, { git: false }).places();
  };

  it("reports its incorrect example", async () => {
    const places = await findingsIn("Incorrect");
    expect(places).not.toEqual([]);
    expect(places.filter((place) => !/ SEC-001/.test(place))).toEqual([]);
  });

  it("passes its correct example", async () => expect(await findingsIn("Correct")).toEqual([]));

  it("is listed, documents its options and has tests", () => {
    expect(read("docs/rules.md")).toContain(`(rules/${name}.md)`);
    for (const option of Object.keys(options)) expect(page).toContain(`\`${option}\``);
    expect(read(`test/rules/${name}.test.js`)).toContain(name);
  });
});

it("the table of sentences says what they compile to", () => {
  const rows = read("docs/sentences.md").split("## Understood")[1].split("\n## ")[0].match(/^\|.*/gm).slice(2);
  for (const [, sentence, meaning] of rows.map((row) =>
    row.split("|").map((cell) => cell.trim().replaceAll("\\", "")),
  )) {
    expect(understand(sentence)?.map(describeClause).join("; and "), sentence).toBe(meaning);
  }
});

it.each(Array.from(read("docs/policies.md").matchAll(/^```yaml\n([^]*?)^```/gm), ([, yaml]) => yaml))(
  "the policy %j is broken by one line of a small server",
  (yaml) => {
    const { articles, findings } = projectWith(yaml.trim().split("\n"), {
      "schema.prisma": "model Order {\n  id String @id\n  shopId String\n}\n",
      "src/db.ts": 'import { PrismaClient } from "@prisma/client"; export const rootClient = new PrismaClient();',
      "src/app.ts": `import express from "express"; import { rootClient } from "./db"; const app = express();
        const requireAdmin = (req, res, next) => next(), readCard = () => vault.open(), lastFour = (card) => card.slice(-4);
        app.get("/admin/health", (req, res) => res.json({}));
        app.get("/admin/cards", (req, res) => res.json(console.log(readCard())));
        app.get("/public/orders", async () => { for (const id of ids) await rootClient.order.findUnique({ where: { id } }); });`,
    }).check().report;
    expect([articles[0].status, findings.length]).toEqual(["violated", 1]);
  },
);

describe("CONSTITUTION.example.md", () => {
  const text = read("CONSTITUTION.example.md");

  it.each(readConstitution("/example.md", () => text).articles.filter(({ fields }) => fields.examples))(
    "$id finds its bad examples and no good one",
    async ({ id, fields }) => {
      const name = /test/.test(fields.scope?.value.join())
        ? "src/a.test.ts"
        : /services/.test(fields.scope?.value.join())
          ? "src/services/a.ts"
          : "src/a.tsx";
      for (const [kind, snippets] of Object.entries(fields.examples.value)) {
        for (const snippet of snippets) {
          const files = { "src/b.test.ts": "", "src/services/b.ts": "", [name]: snippet };
          const places = await new Workspace({ "CONSTITUTION.md": text, ...files }).places();
          expect(places.filter((place) => place.startsWith("CONSTITUTION.md"))).toEqual([]);
          expect(
            places.some((place) => place.includes(id)),
            snippet,
          ).toBe(kind === "bad");
        }
      }
    },
  );
});

it("every article of the cookbook is enforced, and its examples hold", () => {
  const files = {
    "CONSTITUTION.md": read("docs/cookbook.md"),
    "src/errors.ts": "export class ShopError {}",
    "src/a.ts": "",
  };
  const { articles, problems } = JSON.parse(new Workspace(files).constitution(["doctor", "-f", "json"]).stdout);
  expect([problems, articles.flatMap(({ remarks }) => remarks)]).toEqual([[], []]);
  expect(articles.map(({ state }) => state)).toEqual(Array(17).fill("enforced"));
  expect(files["CONSTITUTION.md"].match(/^examples:/gm)).toHaveLength(17);
});
