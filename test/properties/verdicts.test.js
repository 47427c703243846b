import fc from "fast-check";
import { expect, it } from "vitest";
import { routesIn } from "../../src/models/api.js";
import { Project } from "../../src/source/project/project.js";
import { Source } from "../../src/source/project/source.js";
import { runs, TIMEOUT } from "../support/property.js";
import { Workspace } from "../support/workspace.js";

const TESTS = [
  "req.cookies.sid",
  "req.user",
  "req.ip === HOME",
  "req.body.name",
  'typeof req.body.name === "string"',
  "$1(req.body.name)",
  "$2(req)",
];
const REFUSALS = [
  "return res.sendStatus(401);",
  "return res.sendStatus(400);",
  'return res.json({ error: "No" });',
  "throw new Error();",
  "return next(new Error());",
  "count++;",
];
const FUNCTIONS = [
  ['(text) => typeof text === "string"', "(text) => text.length < 9", "(text) => true", "(text) => shelf.has(KEY)"],
  ["(req) => req.session.id", "(req) => req.method", "(req) => Pet.parse(req.body)"],
];
const NAMES = ["authenticate", "validate", "requireUser", "checkSchema", "isValid", "findOwner", "logger", "a", "step"];
const COMMENTS = ["/* TODO: add auth */", "/* validate(req.body), 401 */", "// requireUser(req.user)\n"];

const choice = fc.record({ test: fc.constantFrom(...TESTS), refusal: fc.constantFrom(...REFUSALS) });
const servers = fc.record({
  inMiddleware: choice,
  inHandler: fc.option(choice),
  functions: fc.tuple(...FUNCTIONS.map((each) => fc.constantFrom(...each))),
});

function write({ inMiddleware, inHandler, functions }, { names = ["one", "two", "three"], comment = "", isSwapped }) {
  const decide = ({ test, refusal }, work) =>
    isSwapped ? `if (${test}) { ${work} } else { ${refusal} }` : `if (!(${test})) { ${refusal} } else { ${work} }`;
  const work = "res.json(await shelf.put(req.body.name));";
  return `import express from "express"; import { z } from "zod"; import { shelf } from "shelf";
    const Pet = z.object({ name: z.string() }), $1 = ${functions[0]}, $2 = ${functions[1]};
    function $3(req, res, next) { ${comment} ${decide(inMiddleware, "next();")} }
    express().post("/pets", ${comment} $3, async (req, res, next) => { ${comment} ${inHandler ? decide(inHandler, work) : work} });
  `.replace(/\$(\d)/g, (_, index) => names[index - 1]);
}

it.each([
  ["a comment", fc.record({ comment: fc.constantFrom(...COMMENTS) })],
  ["a rename of readable functions", fc.record({ names: fc.shuffledSubarray(NAMES, { minLength: 3, maxLength: 3 }) })],
  ["swapping the sides of a negated choice", fc.constant({ isSwapped: true })],
])(
  "%s changes no verdict on authentication or validation",
  (_, changes) => {
    const project = Project.snapshot(new Workspace({ "package.json": "{}", "app.js": "" }).root);
    const seen = new Set();
    const verdictsOn = (text) => {
      const [route] = routesIn(new Source(project, "app.js", text));
      const read = route.uncheckedRead("body", { validators: [], schemaOnly: false });
      const verdicts = [
        route.authentication.why ? "unknown" : route.authentication,
        read ? (read.unknown ? "unknown" : "no") : "yes",
      ];
      seen.add(verdicts.join());
      return verdicts;
    };
    fc.assert(
      fc.property(servers, changes, (server, change) => {
        expect(verdictsOn(write(server, change))).toEqual(verdictsOn(write(server, {})));
      }),
      runs(150),
    );
    expect([...seen]).toEqual(expect.arrayContaining(["yes,yes", "yes,no", "no,yes", "no,no"]));
  },
  TIMEOUT,
);
