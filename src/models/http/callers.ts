import { wholeGraph } from "../../source/project/import-graph.js";
import { hasScript, isScript } from "../../source/project/names.js";
import { Project } from "../../source/project/project.js";
import { readSource, Source } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { importsOf } from "../../source/syntax/imports.js";
import { ancestorsOf, callOf, is, isFunction, keyOf, nameOf, type Node } from "../../source/syntax/nodes.js";
import { contains } from "../../source/text/lines.js";
import type { Route } from "./model.js";

const MARKUP = /\.(?:html?|tpl|ejs|hbs|handlebars|pug|njk|twig|liquid)$/;

/** What a server's own declarations are called on. */
const ROUTER_NAME = /(?:app|router|routes?|server|fastify)$/i;

/**
 * Whether code in the project may call a route and read one of these fields from a reply that it takes for a success.
 * A text has no fields, so any caller may be reading it. A request is often made in one file and read in the next.
 */
export function isReadOnSuccess(project: Project, { segments }: Route, fields: readonly string[]): boolean {
  const word = segments.findLast(({ isParameter }) => !isParameter)?.text ?? "";
  return isReadByCaller(project, JSON.stringify([word, ...fields]));
}

/** Finding out reads every script, and few edits change the answer. */
const isReadByCaller = summary("callers", (project, question) => {
  const [word = "", ...fields] = JSON.parse(question) as string[];
  const callers = project.files
    .names()
    .filter((name) => (hasScript(name) || MARKUP.test(name)) && calls(project, name, word));
  if (callers.length === 0 || fields.length === 0) return callers.length > 0;
  const graph = project.derive(wholeGraph);
  const near = new Set(callers.flatMap((name) => [name, ...graph.importersOf(name), ...graph.importsOf(name)]));
  return [...near].some((name) => readsAny(readSource(project, name), fields));
});

/** The last fixed word of a path is all that every way of building its URL has in common. Hono's client spells it as a member. */
function calls(project: Project, name: string, word: string): boolean {
  const source = readSource(project, name);
  if (!source?.text.includes(word)) return false;
  const escaped = word.replace(/\W/g, "\\$&");
  const inUrl = word === "" ? String.raw`["'\`]/["'\`?]` : String.raw`[/"'\`]${escaped}(?=[/?#"'\`$])`;
  const mentions = Array.from(
    source.text.matchAll(new RegExp(String.raw`${inUrl}|\.${escaped}\b[^\s(]*\.\$[a-z]+\(`, "g")),
    ({ index }) => index,
  );
  if (mentions.length === 0 || !source.parses) return mentions.length > 0;
  const specifiers = importsOf(source.tree).map(({ node }) => node);
  return mentions.some((offset) => {
    const node = source.tree.nodeAt(offset + 1);
    return !specifiers.includes(node) && !isDeclaration(node);
  });
}

function isDeclaration({ parent }: Node): boolean {
  if (is(parent, "Property"))
    return is(parent.parent, "ObjectExpression") && parent.parent.properties.some((each) => keyOf(each) === "handler");
  if (!is(parent, "CallExpression")) return false;
  const receiver = is(parent.callee, "MemberExpression") ? nameOf(parent.callee.object) : undefined;
  return is(parent.parent, "Decorator") || ROUTER_NAME.test(receiver ?? "");
}

function readsAny(source: Source | undefined, fields: readonly string[]): boolean {
  if (!source || !fields.some((field) => source.text.includes(field))) return false;
  if (!source.parses || !isScript(source.name))
    return fields.some(
      (field) => source.text.replaceAll("console.", "").includes(`.${field}`) || source.text.includes(`{ ${field}`),
    );
  const members = source.tree.all("MemberExpression").filter((node) => !callOf(node));
  const destructured = source.tree.all("ObjectPattern").flatMap(({ properties }) => properties);
  return [...members, ...destructured].some((node) => fields.includes(keyOf(node) ?? "") && !handlesFailure(node));
}

/** Code in a `catch`, or under `if (!response.ok)`, is where a failed reply is read. */
function handlesFailure(node: Node): boolean {
  const isFailedTest = (test: Node): boolean =>
    is(test, "UnaryExpression") && test.operator === "!" && keyOf(test.argument) === "ok";
  return ancestorsOf(node).some(
    (each) =>
      is(each, "CatchClause") ||
      (isFunction(each) && is(each.parent, "CallExpression") && keyOf(each.parent.callee) === "catch") ||
      (is(each, "IfStatement") && isFailedTest(each.test) && contains(each.consequent.range, node.range)),
  );
}
