import { Frame } from "../../src/models/values/frame.ts";
import { MemoryStore } from "../../src/source/project/memory-store.ts";
import { Project } from "../../src/source/project/project.ts";
import { sourceAt } from "../../src/source/project/source.ts";

/** The argument of the last `probe(…)` in a script, which may import other files. */
export function probed(code, files = {}) {
  const source = sourceAt(new Project("/project", new MemoryStore({ ...files, "main.ts": code })), "main.ts");
  const call = source.tree.all("CallExpression").findLast(({ callee }) => callee.name === "probe");
  return { node: call.arguments[0], frame: Frame.of(source) };
}
