/**
 * Each driver builds an application and gives the endpoints in the framework's own table. One has a `method`, a `label`
 * that is its path or its name, and an `ask` that sends it a request with some flags. A path is requested as it is spelt,
 * so `:id` is its own value.
 */
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { install, onLoopback } from "./drivers.js";

const ORIGIN = "http://127.0.0.1";

/** No application here has a handler for this method alone. */
const methodFor = (method) => (method === "ALL" ? "PATCH" : method);

export function endpointsOf(name, workspace) {
  install(workspace);
  // Node loads the application, where the test runner would transform it.
  workspace.write({ "load.cjs": "module.exports = (specifier) => import(specifier);" });
  const require = createRequire(workspace.path("load.cjs"));
  const load = (file) => require("./load.cjs")(pathToFileURL(workspace.path(file)).href);
  const env = { ...process.env, NODE_ENV: "production" };
  const node = (...args) => execFileSync(process.execPath, args, { cwd: workspace.root, env, stdio: "pipe" });
  return DRIVERS[name]({ workspace, require, load, node });
}

/** The paths of a SvelteKit route's ID, with and without each optional parameter. */
function pathsOf(id) {
  const optional = /\/\[\[(\w+)(?:=\w+)?\]\]/;
  if (optional.test(id)) return ["", "/:$1"].flatMap((form) => pathsOf(id.replace(optional, form)));
  const plain = id
    .replace(/\/\([^/]+\)/g, "")
    .replace(/\[x\+(\w\w)\]/g, (_, code) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\[\.\.\.(\w+)\]/g, "*$1")
    .replace(/\[(\w+)(?:=\w+)?\]/g, ":$1");
  return [plain || "/"];
}

const DRIVERS = {
  async trpc({ require, load }) {
    const { fetchRequestHandler } = require("@trpc/server/adapters/fetch");
    const { appRouter: router } = await load("app.js");
    return Object.entries(router._def.procedures).map(([key, { _def }]) => ({
      method: _def.type.toUpperCase(),
      label: key.split(".").at(-1),
      ask(flags) {
        const post = { method: "POST", body: "{}", headers: { "content-type": "application/json" } };
        const req = new Request(`${ORIGIN}/${key}`, _def.type === "mutation" ? post : {});
        return fetchRequestHandler({ endpoint: "/", req, router, createContext: () => flags });
      },
    }));
  },

  async sveltekit({ load, node }) {
    node("node_modules/vite/bin/vite.js", "build");
    const { Server } = await load(".svelte-kit/output/server/index.js");
    const { manifest } = await load(".svelte-kit/output/server/manifest-full.js");
    const server = new Server(manifest);
    await server.init({ env: {} });

    const endpoints = [];
    for (const { id, endpoint, page } of manifest._.routes) {
      const add = (method, action, init) =>
        pathsOf(id).forEach((label) => {
          const ask = (flags) => {
            const url = `${ORIGIN}${label}?${action}${new URLSearchParams(flags)}`;
            return server.respond(new Request(url, { method: methodFor(method), ...init }), {});
          };
          endpoints.push({ method, label, ask });
        });
      for (const name of Object.keys((await endpoint?.()) ?? {}))
        if (/^(?:[A-Z]+|fallback)$/.test(name)) add(name === "fallback" ? "ALL" : name, "");
      // A browser that posts a form is given the action's own status.
      const form = { body: new URLSearchParams(), headers: { origin: ORIGIN, accept: "text/html" } };
      const leaf = page && (await manifest._.nodes[page.leaf]());
      for (const name of Object.keys(leaf?.server?.actions ?? {}))
        add("POST", name === "default" ? "" : `/${name}&`, form);
    }
    return endpoints;
  },

  async nitro({ workspace, load, node }) {
    workspace.write({
      "build.mjs": `import fs from "node:fs";
        import { build, createNitro, prepare } from "nitropack";
        const nitro = await createNitro({ rootDir: ".", preset: "node-listener", externals: { trace: false } });
        await prepare(nitro);
        await build(nitro);
        fs.writeFileSync("handlers.json", JSON.stringify(nitro.scannedHandlers));
        await nitro.close();`,
    });
    node("build.mjs");
    const { listener } = await load(".output/server/index.mjs");
    const send = await onLoopback(listener);
    return JSON.parse(workspace.read("handlers.json"))
      .filter(({ middleware }) => !middleware)
      .map(({ method: given, route }) => {
        const [method, label] = [given?.toUpperCase() ?? "ALL", route.replace(/\*\*:?/, "*")];
        const ask = (flags) =>
          send(methodFor(method), `${label}?${new URLSearchParams(flags)}`, { redirect: "manual" });
        return { method, label, ask };
      });
  },
};
