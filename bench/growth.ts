import type { Files } from "./tree.js";

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
const article = (id: string, ...keys: string[]): string =>
  `### Article\n\n\`\`\`yaml\nid: ${id}\n${keys.join("\n")}\n\`\`\`\n`;
const oneFile = (keys: string[], text: string): Files =>
  new Map([
    ["CONSTITUTION.md", article("BEN-1", ...keys)],
    ["a.js", text],
  ]);
const RENAME = ["level: L1", "code: old($X)", "fix: fresh($X)"];

/** Inputs that can grow in one direction, each with the smaller of the two sizes that are compared. */
export const SHAPES: Record<string, [size: number, make: (size: number) => Files]> = {
  "fixable rows of one table": [500, (size) => oneFile(RENAME, `f([${lines(size, (n) => `{ a: old(${n}) },`)}]);`)],
  "fixable terms of one sum": [90, (size) => oneFile(RENAME, `f(${lines(size, (n) => `old(${n}) +`)} 0);`)],
  "fixable statements": [
    500,
    (size) =>
      oneFile(
        RENAME,
        lines(size, (n) => `old(${n});`),
      ),
  ],
  "prints to remove": [
    500,
    (size) =>
      oneFile(
        ["level: L1", "forbid: console"],
        `export function f(a) {\n${lines(size, () => "console.log(a); // why\nuse(a);")}\n}`,
      ),
  ],
  "disable comments in one file": [
    3000,
    (size) =>
      oneFile(
        ["level: L2", "forbid: old"],
        lines(size, () => "// eslint-disable-next-line constitution/BEN-1\nold();"),
      ),
  ],
  "workspace packages": [
    200,
    (size) =>
      new Map([
        ["package.json", '{ "workspaces": ["packages/*"] }'],
        ["CONSTITUTION.md", article("BEN-1", "level: L2", "forbid: old")],
        ...Array.from({ length: size }, (_, n): [string, string][] => [
          [`packages/p${n}/package.json`, `{ "name": "p${n}" }`],
          [`packages/p${n}/CONSTITUTION.md`, article("OWN-1", "level: L2", "use: no-import-cycles", "scope: src/")],
          [`packages/p${n}/src/a.js`, 'import "./b.js";\nold();'],
          [`packages/p${n}/src/b.js`, ""],
        ]).flat(),
      ]),
  ],
  "files in one import cycle": [
    500,
    (size) =>
      new Map([
        ["CONSTITUTION.md", article("BEN-1", "level: L2", "use: no-import-cycles")],
        ...Array.from({ length: size }, (_, n) => [`src/m${n}.js`, `import "./m${(n + 1) % size}.js";`] as const),
      ]),
  ],
};
