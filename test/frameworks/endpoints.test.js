import { describe, expect, it } from "vitest";
import { serverOf } from "../../src/models/http/server-cache.ts";
import { guardsOf } from "../../src/models/policies/guards.ts";
import { lazy } from "../../src/package.ts";
import { Project } from "../../src/source/project/project.ts";
import { sourceAt } from "../../src/source/project/source.ts";
import { article, constitution } from "../support/articles.js";
import { Workspace } from "../support/workspace.js";
import { ENDPOINTS, GUARDS } from "./endpoint-applications.js";
import { endpointsOf } from "./endpoint-drivers.js";

const FLAGS = [{}, { skip: "1" }, { fail: "1" }];

/** The handlers whose guards the model says that it cannot follow: a piped middleware, and a lazy handler. */
const UNREAD = { trpc: ["routers/boats.js:11"], sveltekit: [], nitro: ["server/api/lazy.get.js:1"] };

/** A wrapper is listed in place of the guard that it calls. */
const WRAPPERS = { guarded: "f" };

/** One request: the line of the handler that took it, the guards that ran before that one's work, and the reply. */
async function visit(ask, flags) {
  const notes = (globalThis.notes = []);
  const reply = await ask(flags);
  const body = await reply.text();
  const place = notes.find((note) => note.includes(":"));
  const before = notes.slice(0, notes.includes("work") ? notes.indexOf("work") : undefined);
  const guards = before.filter((note) => GUARDS.includes(note));
  return { place, guards, status: reply.status, hidesError: reply.ok && body.includes('"error"') };
}

/** What the running application does at each endpoint. Its `guards` are those that every request passed. */
async function observe(name) {
  const all = [];
  for (const { method, label, ask } of await endpointsOf(name, new Workspace(ENDPOINTS[name]))) {
    const visits = [];
    for (const flags of FLAGS) visits.push(await visit(ask, flags));
    const guards = visits[0].guards.filter((guard) => visits.every((each) => each.guards.includes(guard)));
    all.push({ method, label, place: visits[0].place, guards, visits });
  }
  return all;
}

function modelOf(name) {
  const project = new Project(new Workspace(ENDPOINTS[name]).root);
  return serverOf(project).routes.map((route) => {
    const { line } = sourceAt(project, route.at.file).lines.positionOf(route.at.range[0]);
    return { route, place: `${route.at.file}:${line}` };
  });
}

function labelsOf({ name, path, segments }) {
  if (name !== undefined) return [name];
  return segments.at(-1)?.isOptional ? [path, path.replace(/\/[^/]*$/, "") || "/"] : [path];
}

/** The places of findings, each with the key of its article, and the places that were not judged. */
function check(name, articles) {
  const keys = Object.keys(articles);
  const text = constitution(...keys.map((key) => article(key, "level: L2", ...articles[key])));
  const { findings, unread } = new Workspace({ ...ENDPOINTS[name], "CONSTITUTION.md": text }).check().report;
  return {
    findings: unique(findings.map(({ file, line, id }) => `${file}:${line} ${keys[Number(id.slice(-3)) - 1]}`)),
    unread: unique(unread.map(({ file, line }) => `${file}:${line}`)),
  };
}

const unique = (all) => [...new Set(all)].sort();

describe.each(Object.keys(ENDPOINTS))("%s", (name) => {
  const observed = lazy(() => observe(name));

  it("serves the routes that the model lists, from the same lines", async () => {
    const served = (await observed()).map(({ method, label, place }) => `${method} ${label} ${place}`);
    const listed = modelOf(name).flatMap(({ route, place }) =>
      labelsOf(route).map((label) => `${route.method} ${label} ${place}`),
    );
    expect(served.length).toBeGreaterThan(15);
    expect(listed.sort()).toEqual(served.sort());
  });

  it("runs the guards that the model lists, in that order", async () => {
    const isRead = ({ place }) => !UNREAD[name].includes(place);
    const ran = (await observed()).filter(isRead).map(({ place, guards }) => `${place} ${guards}`);
    const listed = modelOf(name)
      .filter(isRead)
      .map(({ route, place }) => {
        const names = guardsOf(route).map((guard) => WRAPPERS[guard.name] ?? guard.name);
        return `${place} ${names.filter((each) => GUARDS.includes(each))}`;
      });
    expect(unique(listed)).toEqual(unique(ran));
  });

  it("lets a request past a guard just where a policy has a finding", async () => {
    const missed = (await observed()).flatMap(({ place, guards }) =>
      GUARDS.filter((guard) => !guards.includes(guard)).map((guard) => `${place} ${guard}`),
    );
    const policies = Object.fromEntries(GUARDS.map((guard) => [guard, ['routes: "**"', `through: ${guard}`]]));
    expect(check(name, policies)).toEqual({ findings: unique(missed), unread: UNREAD[name] });
  });

  // A procedure has no status.
  if (name === "trpc") return;

  it("answers with the statuses that the model knows", async () => {
    const model = modelOf(name);
    const unforeseen = (await observed()).flatMap(({ place, visits }) => {
      const responses = model.find((each) => each.place === place)?.route.handler.responses ?? [];
      const known = responses.flatMap(({ statuses }) => statuses);
      // NaN is a status that the model does not claim to know, and it keeps no redirect among its responses.
      const isForeseen = ({ status }) =>
        known.includes(NaN) || known.includes(status) || (status >= 300 && status < 400);
      return visits.filter((each) => !isForeseen(each)).map(({ status }) => `${place} ${status}, not ${known}`);
    });
    expect(unique(unforeseen)).toEqual([]);
  });

  it("sends an error under a 2xx just where no-200-with-error has a finding", async () => {
    const hiding = (await observed()).filter(({ visits }) => visits.some(({ hidesError }) => hidesError));
    expect(hiding).not.toEqual([]);
    expect(check(name, { hides: ["use: no-200-with-error"] }).findings).toEqual(
      unique(hiding.map(({ place }) => `${place} hides`)),
    );
  });
});
