import fc from "fast-check";
import { expect, it } from "vitest";
import { Memo } from "../../../src/source/reads/memo.js";
import { markUnrepeatable, PlainQuestion } from "../../../src/source/reads/questions.js";
import { detached, holds, startRevision, track } from "../../../src/source/reads/reads.js";
import { deserializeReads, serializeReads } from "../../../src/source/reads/serialize.js";
import { runs } from "../../support/property.js";

function world(values = {}) {
  const question = new PlainQuestion("value", "", (name) => values[name] ?? "");
  const change = (more) => (Object.assign(values, more), startRevision());
  return { question, read: (name) => question.ask(name), change };
}

it("a result goes stale with what it read, also with what it did not find, and with nothing else", () => {
  const { read, change } = world({ a: "1" });
  const [found, missed] = ["a", "b"].map((name) => track(() => read(name)).reads);
  change({ b: "1", c: "1" });
  expect([holds(found), holds(missed)]).toEqual([true, false]);
});

it("the user of a kept result has read what that did, even if it threw", () => {
  const [{ read, change }, memo] = [world(), new Memo()];
  memo.get("kept", read, "a");
  const user = track(() => memo.get("kept", read, "a")).reads;
  const failing = (name) => JSON.parse(read(name));
  const catcher = track(() => expect(() => memo.get("failing", failing, "a")).toThrow()).reads;
  change({ a: "1" });
  expect([holds(user), holds(catcher), memo.get("kept", read, "a")]).toEqual([false, false, "1"]);
});

it("what a model reads for one user counts for the next, unless that was read after leaving it", () => {
  const [{ read, change }, memo] = [world(), new Memo()];
  const ask = (name) => (memo.get("model", () => ({}), undefined, true)[name] ??= read(name));
  track(() => [detached(() => ask("a")), read("own")]);
  const next = track(() => ask("a")).reads;
  change({ own: "1" });
  expect(holds(next)).toBe(true);
  change({ a: "1" });
  expect(holds(next)).toBe(false);
});

it("what cannot be repeated never holds again", () => {
  const { reads } = track(markUnrepeatable);
  startRevision();
  expect(holds(reads)).toBe(false);
});

it("no result that still holds would come out otherwise, in this run or from a stored one", () => {
  const name = fc.constantFrom(..."abcdef");
  const step = fc.record({ through: fc.constantFrom("none", "memo", "first model", "second model"), name });
  let held = 0;
  const property = fc.property(fc.array(fc.array(step, { maxLength: 3 })), name, (plans, changed) => {
    const [{ question, read, change }, memo] = [world(), new Memo()];
    const take = ({ through, name }) =>
      through === "none"
        ? read(name)
        : through === "memo"
          ? memo.get(name, read, name)
          : (memo.get(through, () => ({}), undefined, true)[name] ??= read(name));
    const live = plans.map((plan) => track(() => plan.map(take)).reads);
    const stored = deserializeReads(JSON.parse(JSON.stringify(serializeReads(live))), () => question);
    change({ [changed]: "1" });
    plans.forEach((plan, index) => {
      expect(holds(stored[index])).toBe(holds(live[index]));
      if (holds(live[index])) held += plan.length;
      if (holds(live[index])) expect(plan.map((each) => each.name)).not.toContain(changed);
    });
  });
  fc.assert(property, runs(300));
  expect(held).toBeGreaterThan(300);
});
