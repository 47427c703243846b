import fc from "fast-check";
import { expect, it } from "vitest";
import { projectWith } from "../support/marked.js";
import { runs, TIMEOUT } from "../support/property.js";

/** `#` is where a comment may stand. */
const TESTS = [
  "e instanceof #Refusal",
  "e instanceof Error#",
  '#e.code === "TAKEN"',
  "e.status #< 500",
  "e.status >= #500",
  'process.env.NODE_ENV === #"production"',
  '"production" !== #process.env.NODE_ENV',
  'typeof e.message #=== "string"',
  "req.query.full#",
  "e.isPublic === #false",
];
const { test } = fc.letrec((tie) => ({
  test: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...TESTS),
    tie("test").map((inner) => `!(${inner})`),
    fc.tuple(tie("test"), fc.constantFrom(" && ", " || "), tie("test")).map((parts) => `(${parts.join("")})`),
  ),
}));

const CHOICES = [
  (asked, yes, no) => `res.json(${asked} ? ${yes} : ${no});`,
  (asked, yes, no) => `if (${asked}) res.json(${yes}); else res.json(${no});`,
  (asked, yes, no) => `if (${asked}) return res.json(${yes}); res.json(${no});`,
  (asked, yes, no) => `const fits = ${asked}; res.json({ text: fits ? ${yes} : ${no} });`,
  (asked, yes, no) => `switch (true) { case ${asked}: return res.json(${yes}); default: res.json(${no}); }`,
  (asked, yes, no) => `next(new Refusal(${asked} ? ${yes} : ${no}));`,
];
const WORK = [
  "await store.save(req.body);",
  "if (!req.body.name) throw new Error('No name');",
  "store.save(req.body);",
];
const NAMES = ["isDev", "isError", "hasFailed", "validateInput", "assertKnown", "parse", "expose", "isProduction"];
const COMMENTS = ["/* only in development */", "/* e instanceof Refusal */", "/* debug, expose, validate */"];

const handler = fc.record({
  test,
  choice: fc.constantFrom(...CHOICES),
  work: fc.constantFrom(...WORK),
  sides: fc.shuffledSubarray(["e.message", "'Failed'"], { minLength: 2 }),
  isPredicate: fc.boolean(),
});

/** One line, so that its verdict is whether that line has a finding. */
function routeOf(
  { test: written, choice, work, sides, isPredicate },
  { comment = "", names = ["ask", "run"], isSwapped },
) {
  const [ask, run] = names;
  const condition = written.replaceAll("#", comment);
  const asked = isPredicate ? `${ask}(e)` : `(${condition})`;
  const answer = isSwapped ? choice(`!${asked}`, sides[1], sides[0]) : choice(asked, ...sides);
  const isAsync = work.startsWith("await");
  const declared = `const ${ask} = (e) => ${condition}; ${isAsync ? "async " : ""}function ${run}() { ${work} }`;
  return `app.post("/a", async (req, res, next) => { ${declared} try { ${isAsync ? "await " : ""}${run}(); } catch (e) { ${comment} ${answer} } });`;
}

async function verdictsOn(routes) {
  const text = [
    'import express from "express"; const app = express(); class Refusal extends Error {}',
    ...routes,
    "app.use((fault, req, res, next) => res.json(fault instanceof Refusal ? fault.message : 'Failed'));",
  ].join("\n");
  const { places } = await projectWith(["use: no-error-leak"], { "app.js": text }).lint();
  return routes.map((_, index) => places.includes(`app.js:${index + 2} SEC-001`));
}

it.each([
  ["a comment", fc.record({ comment: fc.constantFrom(...COMMENTS) })],
  ["the name of a function that can be read", fc.record({ names: fc.shuffledSubarray(NAMES, { minLength: 2 }) })],
  ["the swapped sides of a negated choice", fc.constant({ isSwapped: true })],
])(
  "%s changes no verdict on leaks",
  (_, change) =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(handler, change), { minLength: 40, maxLength: 40 }), async (cases) => {
        const changed = cases.map(([each, how]) => routeOf(each, how));
        const verdicts = await verdictsOn([...cases.map(([each]) => routeOf(each, {})), ...changed]);
        expect(changed.filter((_, index) => verdicts[index] !== verdicts[index + cases.length])).toEqual([]);
        expect(new Set(verdicts).size).toBe(2);
      }),
      { ...runs(4), endOnFailure: true },
    ),
  TIMEOUT,
);
