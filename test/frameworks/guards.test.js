import { expect, it } from "vitest";
import { serverOf } from "../../src/models/http/server-cache.ts";
import { guardsOf } from "../../src/models/policies/guards.ts";
import { Project } from "../../src/source/project/project.ts";
import { Workspace } from "../support/workspace.js";
import { start } from "./drivers.js";
import { GUARDED } from "./guarded-applications.js";

/** A composed decorator is listed too, though only its guards run. */
const DECORATORS = ["Staff"];

it.each(Object.entries(GUARDED))("%s runs the guards that the model lists, in that order", async (name, files) => {
  const workspace = new Workspace(files);
  const routes = serverOf(new Project(workspace.root)).routes.filter(({ way }) => !way.handsOn);
  const { ask } = await start(name, workspace);
  const [listed, ran] = [{}, {}];
  for (const route of routes) {
    const reply = await ask(route.method, route.path.replace(/:\w+/g, "1"));
    const label = `${route.method} ${route.path}`;
    const names = guardsOf(route).map((guard) => guard.name);
    listed[label] = names.filter((each) => !DECORATORS.includes(each)).join(", ");
    ran[label] = reply.ok ? (reply.headers.get("x-ran") ?? "") : reply.status;
  }
  expect(routes.length).toBeGreaterThan(5);
  expect(listed).toEqual(ran);
});
