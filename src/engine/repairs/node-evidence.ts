import { wholeGraph } from "../../source/project/import-graph.js";
import { baseOf } from "../../source/project/names.js";
import { packageNameOf } from "../../source/project/packages.js";
import type { Project } from "../../source/project/project.js";
import { isTest } from "../../source/project/roles.js";
import { mayRunOutsideNode } from "../../source/project/runtime.js";
import { readSource, type Source } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { importsOf } from "../../source/syntax/imports.js";
import { FUNCTIONS, keyOf } from "../../source/syntax/nodes.js";
import { bindingOf, usesOf } from "../../source/syntax/scope.js";
import { words } from "../../source/text/phrases.js";

/** Modules that no page can load. `path`, `buffer` and `crypto` are not among them, since bundlers stand in for those. */
const NODE_ONLY = words(`
  child_process cluster fs http2 net os readline tls worker_threads
  @hapi/hapi @hono/node-server @nestjs/common @nestjs/core @sendgrid/mail dotenv express fastify ioredis koa mongodb
  mongoose mysql2 nodemailer pg postmark redis server-only stripe twilio`);

/** Bundlers fill in `process.env`, and none of these. */
const NODE_PROCESS = /^(?:argv|cwd|exit|exitCode|on|pid|stderr|stdin|stdout)$/;

/** Names that Node, or a framework, keeps for the server. */
const NODE_FILE = /\.c[jt]s$|\.server\.\w+$|(?:^|\/)pages\/api\/|(?:^|\/)app\/.*\broute\.[jt]s$|\+server\.[jt]s$/;

const PAGE = /\.(?:html?|ejs|hbs|handlebars|njk|liquid|pug|php|erb|twig|jinja2?|cshtml)$/;

/** Whether a script is shown to run in Node: by its own code, or by that of a file on every chain of imports that leads to it. */
export function runsInNode(source: Source): boolean {
  const own = runtimeOf(source);
  if (own !== "unknown") return own === "node";
  const { project } = source;
  const [graph, inPages] = [project.derive(wholeGraph), project.derive(scriptsInPages)];
  const pending = new Set([source.name]);
  let isReached = false;
  for (const name of pending) {
    // A test runs in Node whatever it tests.
    const importers = graph.importersOf(name).filter((importer) => !isTest(importer));
    if (importers.length === 0 || inPages.has(stemOf(name))) return false;
    for (const importer of importers) {
      const runtime = runtimeAt(project, importer);
      if (runtime === "other") return false;
      if (runtime === "node") isReached = true;
      else pending.add(importer);
    }
  }
  return isReached;
}

/** A module of plain data is no program's entry. If nothing imports it and no page names it, it runs nowhere. */
export function isNeverLoaded(source: Source): boolean {
  const { project, name, tree } = source;
  return (
    !mayRunOutsideNode(source) &&
    tree.all("CallExpression", "NewExpression", "AssignmentExpression", ...FUNCTIONS).length === 0 &&
    project.derive(wholeGraph).importersOf(name).length === 0 &&
    !project.derive(scriptsInPages).has(stemOf(name))
  );
}

type Runtime = "node" | "other" | "unknown";

function runtimeOf(source: Source): Runtime {
  if (!source.parses || mayRunOutsideNode(source)) return "other";
  const { name, text, tree } = source;
  const globalUses = (global: string): ReturnType<typeof usesOf> => usesOf(tree, global).filter((id) => !bindingOf(id));
  const isNode =
    NODE_FILE.test(name) ||
    /^#!.*\b(?:node|tsx)\b|^["']use server["']/.test(text) ||
    importsOf(tree).some(
      ({ specifier, typeOnly }) =>
        !typeOnly && (specifier.startsWith("node:") || NODE_ONLY.has(packageNameOf(specifier))),
    ) ||
    globalUses("__dirname").length > 0 ||
    globalUses("process").some(({ parent }) => NODE_PROCESS.test(keyOf(parent) ?? ""));
  return isNode ? "node" : "unknown";
}

const runtimeAt = summary("runtime", (project, name): Runtime => {
  const source = readSource(project, name);
  return source ? runtimeOf(source) : "other";
});

/** A page names a script by its URL, which may be that of a built file. */
function stemOf(name: string): string {
  return baseOf(name).replace(/\.\w+$/, "");
}

const scriptsInPage = summary("page-scripts", (project, name) =>
  Array.from(
    readSource(project, name)?.text.matchAll(/["'/=]([\w.-]{1,80})\.(?:m?[jt]s|[jt]sx)\b/g) ?? [],
    ([, stem]) => stem,
  ),
);

function scriptsInPages(project: Project): Set<string | undefined> {
  return new Set(project.files.names().flatMap((name) => (PAGE.test(name) ? scriptsInPage(project, name) : [])));
}
