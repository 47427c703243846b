import fs from "node:fs";
import path from "node:path";

export type Files = Map<string, string>;

/** A small linear congruential generator, so that a seed gives the same tree on every machine. */
function randomFrom(seed: number): (below: number) => number {
  let state = seed;
  return (below) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below);
}

const PLAIN = [
  "const entry# = items.find((item) => item.id === id + #) ?? { id, name: `item-${id}`, tags: [] };",
  'if (items.length > #) return items.slice(0, #).map(({ name }) => name.trim()).join(", ");',
  "for (const item of items) totals.set(item.name, (totals.get(item.name) ?? 0) + item.id * #);",
  "// Entries keep the order in which they were added, also after step #.",
];
const FAULTY = [
  "console.log(id);",
  "const loose# = items as any;",
  "// TODO: round #",
  "JSON.parse(JSON.stringify(items));",
];

/** TypeScript modules of about 3 kB, with two findings each. */
export function modules(count: number, seed = 1): Files {
  const random = randomFrom(seed);
  const statement = (step: number): string => {
    const kinds = random(16) === 0 ? FAULTY : PLAIN;
    return `  ${kinds[random(kinds.length)]?.replaceAll("#", String(step)) ?? ""}\n`;
  };
  const fn = (index: number): string =>
    `export function summary${index}(items: Item[], id: number, totals: Map<string, number>): string {\n` +
    `${Array.from({ length: 8 }, (_, step) => statement(step)).join("")}  return "";\n}\n`;
  const text = (): string =>
    `interface Item { id: number; name: string; tags: string[] }\n${[0, 1, 2, 3].map(fn).join("\n")}`;
  return new Map(Array.from({ length: count }, (_, index) => [`src/area-${index % 97}/module-${index}.ts`, text()]));
}

/** An Express server with a router, a controller and two more modules for each resource. */
export function server(resources: number): Files {
  const names = Array.from({ length: resources }, (_, index) => `r${index}`);
  const files = modules(resources * 2);
  files.set("package.json", '{ "type": "module", "dependencies": { "express": "5" } }');
  files.set(
    "src/app.ts",
    `import express from "express";\n${names.map((name) => `import ${name} from "./routes/${name}.js";\n`).join("")}` +
      `const app = express();\n${names.map((name) => `app.use("/v1/${name}-items", ${name});\n`).join("")}app.listen(3000);\n`,
  );
  for (const name of names) {
    files.set(
      `src/routes/${name}.ts`,
      `import { Router } from "express";\nimport { create, list, show } from "../controllers/${name}.js";\n` +
        'const router = Router();\nrouter.get("/", list);\nrouter.get("/:id", show);\nrouter.post("/", create);\nexport default router;\n',
    );
    files.set(
      `src/controllers/${name}.ts`,
      "export const list = (req, res) => res.json({ items: [] });\n" +
        "export const show = (req, res) => res.json({ id: req.params.id });\n" +
        'export function create(req, res) {\n  if (!req.body.name) return res.status(400).json({ error: "No name" });\n  res.status(201).json({ name: req.body.name });\n}\n',
    );
  }
  return files;
}

/** The TypeScript files of a folder, which is only read. */
export function typescriptIn(folder: string, below = "", files: Files = new Map()): Files {
  for (const entry of fs.readdirSync(path.join(folder, below), { withFileTypes: true })) {
    const name = path.join(below, entry.name);
    if (entry.isDirectory() && !/^(?:node_modules|\..*)$/.test(entry.name)) typescriptIn(folder, name, files);
    else if (entry.isFile() && name.endsWith(".ts")) files.set(name, fs.readFileSync(path.join(folder, name), "utf8"));
  }
  return files;
}

export function write(folder: string, files: Iterable<readonly [string, string]>): string {
  for (const [name, text] of files) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}
