import { type Field, type Fields, type Key, POLICY_KEYS } from "../../../constitution/article.js";
import { isOnlyForTests } from "../../../models/http/routing/server-files.js";
import { judgeFlowsIn } from "../../../models/policies/flows.js";
import { faultOfMissing } from "../../../models/policies/known-names.js";
import { judgeNeverIn } from "../../../models/policies/never.js";
import { judgeThroughIn } from "../../../models/policies/through.js";
import { topFrameOf } from "../../../models/values/frame.js";
import type { Expression } from "../../../models/values/value.js";
import { wholeGraph } from "../../../source/project/import-graph.js";
import { Project } from "../../../source/project/project.js";
import { isTest } from "../../../source/project/roles.js";
import { Source } from "../../../source/project/source.js";
import { ancestorsOf, CLASSES, is, isFunction, type Node, unwrap } from "../../../source/syntax/nodes.js";
import type { Range } from "../../../source/text/lines.js";
import { enumerate, quote } from "../../../source/text/phrases.js";
import type { Matcher } from "../../matcher.js";
import type { Context } from "../context.js";
import { ArticleFault } from "../fault.js";
import { templateOf } from "../replacement.js";
import { breaks, type Judged, judging } from "./judging.js";
import { flowIn, namesIn } from "./keys.js";
import { compileQueries } from "./queries.js";
import { compileRoutes, type Demands } from "./routes.js";

/** `routes`, `queries` or `flow`: an article that asks the model. */
export function compilePolicy(fields: Fields, context: Context): Matcher {
  const { routes, queries, flow } = fields;
  const allowed: readonly Key[] = flow
    ? ["flow"]
    : queries
      ? ["queries", "where", "routes"]
      : ["routes", "through", "never"];
  const strayKey = ([...POLICY_KEYS, "require", "in"] as const).find((key) => fields[key] && !allowed.includes(key));
  const stray = strayKey && fields[strayKey];
  if (stray)
    throw new ArticleFault(
      stray,
      `${quote(strayKey)} does not go with ${quote(allowed[0] ?? "")}. Give it an article of its own.`,
    );
  const template = templateOf(fields);
  if (template) throw new ArticleFault(template, "A policy has no text to replace. Remove `fix`.");
  const matcher = flow ? compileFlow(flow, context) : queries && compileQueries(queries, fields, context);
  if (!matcher) return compileRoutes(routes as Field<unknown>, demandsIn(fields, context));
  // A test sets up and tears down across tenants, and no client sends it a request.
  const isForTests =
    fields.scope?.value.some((glob) => isTest(glob.replaceAll("*", "x")) || isTest(`${glob}/x.js`)) ?? false;
  return isForTests ? matcher : { ...matcher, narrows: (name) => !isOnlyForTests(context.project, name) };
}

/** `through` and `never` beside `code` or `selector`: a match is a violation only when its code breaks them. */
export function withPolicy(matcher: Matcher, fields: Fields, context: Context): Matcher {
  const takes = (key: Key): boolean =>
    (fields.code ?? fields.selector) !== undefined && (key === "through" || key === "never");
  const idle = POLICY_KEYS.filter((key) => fields[key] && !takes(key)).map(quote);
  const lacks: Matcher["lacks"] = (project) =>
    matcher.lacks?.(project) ??
    `${enumerate(idle)} does not narrow this matcher. Remove it, or write a policy of its own.`;
  const told = idle.length > 0 ? { ...matcher, lacks } : matcher;
  if (!POLICY_KEYS.some((key) => fields[key] && takes(key))) return told;
  const { through, never, words: demand } = demandsIn(fields, context);
  const judge = (source: Source): Judged[] =>
    matcher.find(source).flatMap(({ range, captures }): Judged[] => {
      const parts = codeAt(range, source);
      return [
        ...(through.length > 0 ? parts.map((part) => judgeThroughIn(part, through)) : []),
        ...(never === undefined ? [] : parts.map((part) => judgeNeverIn(part, never))),
      ].map((verdict) => ({ range, verdict, captures }));
    });
  const affectedBy: Matcher["affectedBy"] = (project, changed) =>
    [...project.derive(wholeGraph).dependentsOf(changed)].filter((name) => breaks(judge, project, name));
  return {
    ...told,
    ...judging(judge, "This code"),
    description: `${matcher.description}, if it ${demand}`,
    affectedBy,
  };
}

/** What a match stands for: a function, the callbacks of a call, or else the statement or expression itself. */
function codeAt([start, end]: Range, source: Source): Expression[] {
  const [frame, inner] = [source.derive(topFrameOf), source.tree.nodeAt(start)];
  const held = (node: Node | null | undefined): Node[] => {
    if (is(node, "ExportNamedDeclaration", "ExportDefaultDeclaration")) return held(node.declaration);
    if (is(node, "VariableDeclaration")) return node.declarations.flatMap(held);
    if (is(node, "VariableDeclarator")) return held(node.init);
    if (is(node, "MethodDefinition", "PropertyDefinition", "Property")) return held(node.value);
    if (is(node, "ExpressionStatement")) return held(unwrap(node.expression));
    if (is(node, ...CLASSES)) return node.body.body.flatMap(held);
    return is(node, "CallExpression") ? node.arguments.filter(isFunction) : isFunction(node) ? [node] : [];
  };
  const matched = [inner, ...ancestorsOf(inner)].find(({ range }) => range[1] >= end) ?? source.tree.program;
  return (held(matched).length > 0 ? held(matched) : [matched]).map((node) => ({ node, frame }));
}

function demandsIn({ through, never }: Fields, { project }: Context): Demands {
  const checked = (field: Field<unknown> | undefined, key: string, as: "must exist" | "ban"): string[] =>
    field ? namesIn(field, key).map((name) => existing(name, field, project, as)) : [];
  const [guards, banned] = [checked(through, "through", "must exist"), checked(never, "never", "ban")];
  const clauses = [
    ...(guards.length > 0
      ? [`does not pass ${guards.map(quote).join(", then ")}, before its first query, outgoing request or reply`]
      : []),
    ...(banned.length > 0 ? [`reaches ${enumerate(banned.map(quote), "or")}`] : []),
  ];
  return { through: guards, never: banned.length > 0 ? banned.join(" | ") : undefined, words: clauses.join(", or ") };
}

function compileFlow(field: Field<unknown>, { project }: Context): Matcher {
  const policy = flowIn(field);
  const { from, to, unless } = policy;
  existing(from, field, project, from.includes("#") ? "ban" : "must exist");
  existing(to, field, project, "ban");
  if (unless !== undefined) existing(unless, field, project, "ban");
  const judge = (source: Source): Judged[] =>
    judgeFlowsIn(source, policy).map(([{ node }, verdict]) => ({ range: node.range, verdict }));
  return {
    ...judging(judge, "What gets in here"),
    description: `each place where a value from ${quote(from)} gets into ${quote(to)}${unless === undefined ? "" : `, without passing ${quote(unless)}`}`,
    // A change may be a new source for the sinks that it leads to, or a cleaner that its importers count on.
    affectedBy(here, changed) {
      const graph = here.derive(wholeGraph);
      const near = new Set([...graph.dependenciesOf(changed), ...changed.flatMap((name) => graph.importersOf(name))]);
      return [...near].filter((name) => breaks(judge, here, name));
    },
  };
}

function existing(name: string, field: Field<unknown>, project: Project, as: "must exist" | "ban"): string {
  const fault = faultOfMissing(name, project, as);
  if (fault !== undefined) throw new ArticleFault(field, fault);
  return name;
}
