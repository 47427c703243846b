import { expect, it } from "vitest";
import { callsFrom } from "../../../src/models/values/call-graph.ts";
import { Frame } from "../../../src/models/values/frame.ts";
import { MemoryStore } from "../../../src/source/project/memory-store.ts";
import { Project } from "../../../src/source/project/project.ts";
import { sourceAt } from "../../../src/source/project/source.ts";

/** What the first function of `main.js` calls. */
function reached(files, passes) {
  const source = sourceAt(new Project("/project", new MemoryStore(files)), "main.js");
  return [...callsFrom(Frame.of(source).enter(source.tree.all("FunctionDeclaration")[0], []), passes)];
}

function describeCall({ call, chain, conditions }) {
  const names = [...chain, call].map(({ node, frame }) => frame.source.textOf(node.callee));
  return [names.join(" > "), ...conditions.map(({ kind }) => kind)].join(", ");
}

it("gives each call with its chain and the conditions over it", () => {
  const calls = reached({
    "main.js": `import { feed } from "./feed.js";
      function main() { feed(); if (a) return wash(); for (const each of b) walk(); later(() => brush()); }`,
    "feed.js": "export function feed() { try { pour(); } catch { mop(); } }",
  });
  expect(calls.map(describeCall)).toEqual([
    "feed",
    "feed > pour",
    "feed > mop, branch",
    "wash, branch",
    "walk, exit, loop",
    "later, exit",
    "brush, exit, callback",
  ]);
});

it("leaves out what stands under a condition that is refused", () => {
  const calls = reached({ "main.js": "function main() { a() && b(); if (c) throw d(); e(); }" }, () => false);
  expect(calls.map(describeCall)).toEqual(["a", "e"]);
});

it("ends a recursion, and says where a bound stopped it", () => {
  expect(reached({ "main.js": "function main() { main(); }" })).toHaveLength(1);
  const steps = Array.from({ length: 20 }, (_, at) => `function step${at}() { step${at + 1}(); }`);
  expect(reached({ "main.js": steps.join("\n") }).at(-1).isCutShort).toBe(true);
});
