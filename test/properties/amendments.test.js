import fc from "fast-check";
import { expect, it } from "vitest";
import { catalog } from "../../rules/index.ts";
import { gateChangeIn } from "../../src/commands/amendments/gate-change.ts";
import { allowanceOf, applyBaseline } from "../../src/commands/check/baseline.ts";
import { checkFiles } from "../../src/commands/check/batches.ts";
import { isWeakened } from "../../src/commands/report/model.ts";
import { openTarget } from "../../src/commands/target.ts";
import { article, constitution } from "../support/articles.js";
import { runs, TIMEOUT } from "../support/property.js";
import { Workspace } from "../support/workspace.js";

const FILES = ["src/a.js", "src/b.js", "lib/c.js"];
const CODE = ["shout(1);", "yell(2);", "shout(3);", "calm(4);"];
const IDS = ["ONE", "TWO"];

const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, arbitrary);
const ruleName = fc.constantFrom("", ...IDS.map((id) => ` constitution/${id}`));
const comment = fc.oneof(
  fc
    .tuple(fc.constantFrom("disable", "enable", "disable-next-line"), ruleName)
    .map(([kind, rule]) => `/* eslint-${kind}${rule} */`),
  fc
    .tuple(fc.constantFrom(...IDS), fc.constantFrom("off", "warn"))
    .map(([id, level]) => `/* eslint constitution/${id}: ${level} */`),
);
const keys = fc.record({
  level: fc.constantFrom("L1", "L2", "L2", "L3", "off"),
  pattern: fc.constantFrom("shout", "yell", "shout|yell", String.raw`shout\(1`),
  scope: fc.constantFrom("src/", "src/, lib/", "lib/"),
  exclude: rarely(fc.constantFrom(...FILES)),
});
/** The parts of a gate, each of which an edit draws anew. */
const PARTS = {
  ...Object.fromEntries(IDS.map((id) => [id, keys])),
  exclude: rarely(fc.constantFrom(...FILES)),
  baseline: fc.array(fc.tuple(fc.constantFrom(...FILES), fc.constantFrom(...IDS), fc.integer({ min: 1, max: 3 })), {
    maxLength: 3,
  }),
  ...Object.fromEntries(FILES.map((name) => [name, fc.tuple(...CODE.map(() => rarely(comment)))])),
};

/** Every line of code keeps its number, so that a finding can be known again. */
function filesOf(gate) {
  const articles = IDS.map((id) =>
    article(id, `id: ${id}`, ...Object.entries(gate[id]).flatMap(([key, value]) => (value ? `${key}: ${value}` : []))),
  );
  const baseline = {};
  for (const [name, id, count] of gate.baseline)
    baseline[name] = { ...baseline[name], [`constitution/${id}`]: { count } };
  return {
    "CONSTITUTION.md": (gate.exclude ? `---\nexclude: [${gate.exclude}]\n---\n` : "") + constitution(...articles),
    "eslint-suppressions.json": JSON.stringify(baseline),
    ...Object.fromEntries(
      FILES.map((name) => [name, CODE.map((line, index) => `${gate[name][index] ?? ""}\n${line}\n`).join("")]),
    ),
  };
}

it(
  "whatever blocked before an edit to the gate, and does not after it, makes it weaker",
  () => {
    const workspace = new Workspace();
    const open = (flags) => openTarget({ root: workspace.root, "no-cache": true, ...flags }, [], catalog);
    const blocked = () => {
      const { rulebook, names } = open({});
      const { shown } = applyBaseline(allowanceOf(rulebook.project), checkFiles(rulebook, names, false));
      return shown.filter(({ blocking }) => blocking).map(({ file, line }) => `${file}:${line}`);
    };
    let escapes = 0;
    const edits = fc.constantFrom(...Object.keys(PARTS)).chain((part) => PARTS[part].map((value) => [part, value]));
    fc.assert(
      fc.property(fc.record(PARTS), fc.array(edits, { minLength: 1, maxLength: 3 }), (gate, changes) => {
        workspace.write(filesOf(gate)).commit();
        const before = blocked();
        workspace.write(filesOf({ ...gate, ...Object.fromEntries(changes) }));
        const after = blocked();
        if (before.every((place) => after.includes(place))) return;
        escapes++;
        expect(isWeakened(gateChangeIn(open({ since: "HEAD" }), []))).toBe(true);
      }),
      runs(80),
    );
    expect(escapes).toBeGreaterThan(10);
  },
  TIMEOUT,
);
