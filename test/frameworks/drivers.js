import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { onTestFinished } from "vitest";

const INSTALLED = path.join(import.meta.dirname, "node_modules");

/** Lets a workspace import the frameworks. */
export function install(workspace, name) {
  fs.mkdirSync(workspace.path("node_modules"));
  for (const each of fs.readdirSync(INSTALLED)) {
    const target = each === "express" && name === "express4" ? name : each;
    fs.symlinkSync(path.join(INSTALLED, target), workspace.path(`node_modules/${each}`));
  }
}

/** Starts a workspace's application. `table` is the framework's own list of routes, and `ask` sends it a request. */
export async function start(name, workspace) {
  install(workspace, name);
  const { table, listener, ask } = await DRIVERS[name](createRequire(workspace.path("app.js")), workspace);
  return { table: [...new Set(table)].sort(), ask: ask ?? (await onLoopback(listener)) };
}

export async function onLoopback(listener) {
  const server = http.createServer(listener).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return (method, url, init) => fetch(`http://127.0.0.1:${server.address().port}${url}`, { method, ...init });
}

const row = (method, ...parts) =>
  `${method.toUpperCase()} ${parts
    .join("/")
    .replace(/\/+/g, "/")
    .replace(/(?<=.)\/$/, "")}`;

/** Replaces a method for as long as some code loads. */
function spying(owner, method, spy, load) {
  const original = owner[method];
  owner[method] = function (...args) {
    spy(this, ...args);
    return original.apply(this, args);
  };
  try {
    return load();
  } finally {
    owner[method] = original;
  }
}

/** Express keeps only a matcher for a mount, so the paths of mounts are noted as they are made. */
function expressTable(router, mounts, prefix = "") {
  const own = (router._router ?? router.router ?? router).stack.flatMap(({ route }) => route ?? []);
  const forms = (written) => [written.replace(/\{.*?\}/, ""), written.replace(/[{}]/g, "")];
  return [
    ...own.flatMap((route) =>
      Object.keys(route.methods).flatMap((method) => forms(route.path).map((form) => row(method, prefix, form))),
    ),
    ...mounts
      .filter(({ parent }) => parent === router)
      .flatMap(({ at, child }) => expressTable(child, mounts, prefix + at)),
  ];
}

function express(require) {
  const mounts = [];
  const note = (parent, at, child) =>
    typeof at === "string" && (child.stack ?? child.handle) && mounts.push({ parent, at, child });
  const { app } = spying(require("express").application, "use", note, () => require("./app.js"));
  return { table: expressTable(app, mounts), listener: app };
}

const DRIVERS = {
  express,
  express4: express,

  async fastify(require) {
    const table = [];
    const note = ({ fastify }) => fastify.addHook("onRoute", ({ method, url }) => void table.push(row(method, url)));
    const channel = require("node:diagnostics_channel").channel("fastify.initialization");
    channel.subscribe(note);
    const { app } = require("./app.js");
    channel.unsubscribe(note);
    await app.ready();
    return { table, listener: app.routing };
  },

  koa(require) {
    const cached = require.cache[(require("koa-mount"), require.resolve("koa-mount"))];
    const mounts = [];
    const { app } = spying(
      cached,
      "exports",
      (_, at, inner) => mounts.push({ at, inner }),
      () => require("./app.js"),
    );
    const layersOf = ({ middleware }) => middleware.flatMap(({ router }) => router?.stack ?? []);
    const table = mounts.flatMap(({ at, inner }) =>
      layersOf(inner).flatMap((layer) =>
        layer.methods.filter((method) => method !== "HEAD").map((method) => row(method, at, layer.path)),
      ),
    );
    return { table, listener: app.callback() };
  },

  hono(require) {
    const { app } = require("./app.js");
    return {
      table: app.routes.map((route) => row(route.method, route.path)),
      ask: (method, url) => app.request(url, { method }),
    };
  },

  async nest(require, workspace) {
    const compilerOptions = { module: "commonjs", target: "es2022", experimentalDecorators: true };
    workspace.write({ "built.cjs": ts.transpileModule(workspace.read("app.ts"), { compilerOptions }).outputText });
    const listener = (await require("./built.cjs").app).getHttpAdapter().getInstance();
    return { table: expressTable(listener, []), listener };
  },

  async next(require, workspace) {
    const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1", TURBOPACK: undefined };
    execFileSync(process.execPath, [require.resolve("next/dist/bin/next"), "build", "--webpack"], {
      cwd: workspace.root,
      env,
    });
    const manifest = (name) => JSON.parse(workspace.read(`.next/${name}.json`));
    const server = require("next")({ dir: workspace.root });
    await server.prepare();
    const ask = await onLoopback(server.getRequestHandler());
    const place = (page) => manifest("routes-manifest").basePath + page.replace(/\[(\w+)\]/g, ":$1");
    const handlers = Object.entries(manifest("app-path-routes-manifest")).filter(([file]) => file.endsWith("/route"));
    const allowed = await Promise.all(
      handlers.map(async ([, page]) => {
        const methods = (await ask("OPTIONS", place(page))).headers.get("allow").split(", ");
        return methods.filter((method) => !/HEAD|OPTIONS/.test(method)).map((method) => row(method, place(page)));
      }),
    );
    const pages = Object.keys(manifest("server/pages-manifest")).filter((page) => page.startsWith("/api"));
    return { table: [...allowed.flat(), ...pages.map((page) => row("all", place(page)))], ask };
  },
};
