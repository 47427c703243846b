import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { catalog } from "../../rules/index.js";
import { main } from "../../src/commands/main.js";
import { runs, TIMEOUT } from "../support/property.js";
import { SERVER, VERSIONS, withoutTime } from "../support/small-server.js";
import { Workspace } from "../support/workspace.js";

const scripts = fc.constantFrom(...Object.keys(VERSIONS).filter((name) => name.startsWith("src/")));
const edits = Object.entries(VERSIONS).flatMap(([name, texts]) => texts.map((text) => ({ write: { [name]: text } })));
const change = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...edits) },
  scripts.map((name) => ({ write: { [name]: null } })),
  fc.record({ from: scripts, to: scripts }),
  fc.constant({ stage: true }),
);
const step = fc.record({
  change,
  // A file is trusted by its times only once they are in the past.
  waits: fc.boolean(),
  flags: fc.constantFrom([], [], ["--staged"], ["--since", "main"]),
});

async function check(workspace, flags) {
  const written = [];
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockImplementation((text) => written.push(text) > 0),
  );
  const status = await main(["check", "--root", workspace.root, "--format", "json", ...flags], catalog);
  for (const spy of spies) spy.mockRestore();
  return { status, output: withoutTime(written.join("")) };
}

it(
  "reports the same with and without the cache, across edits, deletions and renames",
  async () => {
    const outputs = new Set();
    const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 8 }), async (steps) => {
      const workspace = new Workspace(SERVER).commit();
      await setTimeout(25);
      await check(workspace, []);
      expect(fs.readdirSync(workspace.path(".git/constitution-cache"))).toHaveLength(1);
      for (const { change, waits, flags } of steps) {
        if (change.write) workspace.write(change.write);
        else if (change.stage) workspace.git("add", "-A");
        else if (fs.existsSync(workspace.path(change.from)))
          fs.renameSync(workspace.path(change.from), workspace.path(change.to));
        if (waits) await setTimeout(25);
        const cached = await check(workspace, flags);
        expect(cached).toEqual(await check(workspace, [...flags, "--no-cache"]));
        outputs.add(cached.output);
      }
    });
    await fc.assert(property, runs(15));
    expect(outputs.size).toBeGreaterThan(30);
  },
  TIMEOUT,
);
