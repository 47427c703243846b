import { expect, it } from "vitest";
import { isSuccess } from "../../src/models/http/model.ts";
import { serverOf } from "../../src/models/http/server-cache.ts";
import { Project } from "../../src/source/project/project.ts";
import { projectWith } from "../support/marked.js";
import { APPLICATIONS } from "./applications.js";
import { start } from "./drivers.js";

/** Holds the model of a workspace to its running application, and gives what that answered. */
async function compare(name, workspace) {
  const { routes } = serverOf(new Project(workspace.root));
  const { table, ask } = await start(name, workspace);
  expect(routes.map(({ method, path, isComplete }) => `${method} ${isComplete ? "" : "…"}${path}`).sort()).toEqual(
    table,
  );

  const answers = {};
  for (const { method, path, handler } of routes) {
    const known = handler.responses.flatMap(({ statuses }) => statuses);
    let hidesError = false;
    for (const query of ["", "?fail=1"]) {
      const reply = await ask(method === "ALL" ? "GET" : method, path.replace(/:\w+/g, "1") + query);
      const [label, body] = [`${method} ${path}${query}`, await reply.text()];
      if (!known.includes(NaN)) expect(known, label).toContain(reply.status);
      hidesError ||= reply.ok && body.includes('"error"');
      answers[label] = { status: reply.status, body };
    }
    expect(
      handler.responses.some((each) => isSuccess(each) && each.failure),
      `${method} ${path}`,
    ).toBe(hidesError);
  }
  return answers;
}

it.each(Object.entries(APPLICATIONS))(
  "%s serves the model's routes and statuses, before and after --fix",
  async (name, files) => {
    const project = () => projectWith(["level: L1", "use: no-200-with-error"], files);
    const before = await compare(name, project());
    const fixed = project();
    fixed.check(["--fix"]);
    const after = await compare(name, fixed);

    const changed = Object.keys(before).filter((label) => after[label].status !== before[label].status);
    expect(changed).not.toEqual([]);
    for (const [label, { status, body }] of Object.entries(before)) {
      const wanted = changed.includes(label) && body.includes('"error"') ? (JSON.parse(body).code ?? 500) : status;
      expect(after[label], label).toEqual({ status: wanted, body });
    }
  },
);

it("Fastify's own error handler answers 200 unless it sets a status", async () => {
  const code = `const app = (exports.app = require("fastify")());
    app.get("/a", async () => { throw new Error("a"); });
    app.setErrorHandler((error, request, reply) => { reply.send({ error: "Broken" }); });`;
  const workspace = projectWith(["use: no-200-with-error"], { "app.js": code });
  const { ask } = await start("fastify", workspace);
  expect([(await ask("GET", "/a")).status, workspace.check().places]).toEqual([200, ["app.js:3 SEC-001"]]);
});
