import { guardPolicies } from "../src/commands/init/habits/guards.js";
import { isUnknown } from "../src/models/answer.js";
import { handlersIn, routesIn } from "../src/models/api.js";
import { CodeRoute } from "../src/models/http/code-route.js";
import type { Route } from "../src/models/http/model.js";
import { serverOf } from "../src/models/http/server-cache.js";
import { isChosenRoute } from "../src/models/policies/chosen-routes.js";
import { judgeThrough } from "../src/models/policies/through.js";
import { expressionOf } from "../src/models/values/value.js";
import { Project } from "../src/source/project/project.js";
import { Source } from "../src/source/project/source.js";
import { is, isFunction, type Node } from "../src/source/syntax/nodes.js";

type Outcome = "finding" | "note" | "nothing";

interface Kind {
  /** What is removed is chosen by its name, so that the model does not choose its own test. */
  named: RegExp;
  applies(route: Route): boolean;
  judge(route: Route): Outcome;
}

const KINDS: Record<"guards" | "validators", Kind> = {
  guards: {
    named: /auth|guard|protect|jwt|session|log(?:ged)?in|admin|permission|workspace/i,
    applies: ({ method }) => ["POST", "PUT", "PATCH", "DELETE"].includes(method),
    judge: ({ authentication }) =>
      authentication === "no" ? "finding" : isUnknown(authentication) ? "note" : "nothing",
  },
  validators: {
    named: /valid|schema|celebrate/i,
    // A handler that takes its input from the validator fails without it, and uses nothing unchecked.
    applies: ({ handler }) => handler.inputs.some(({ part }) => part === "body"),
    judge(route) {
      const read = route.uncheckedRead("body", { validators: [], schemaOnly: false });
      return read ? (read.unknown ? "note" : "finding") : "nothing";
    },
  },
};

type Policy = Record<"routes", string[]> & Record<"through", string>;

function judgeBy(policies: readonly Policy[]): Kind["judge"] {
  return (route) => {
    const chosen = policies.filter(({ routes }) => isChosenRoute(route, routes) === "yes");
    const verdicts = chosen.flatMap(
      ({ through }) => (route instanceof CodeRoute && judgeThrough(route, [through])) || [],
    );
    return verdicts.length === 0 ? "nothing" : verdicts.every(isUnknown) ? "note" : "finding";
  };
}

/** Takes each guard and validator off its route, one at a time and in memory, and counts what the model then says. */
export function benchRecall(folder: string): void {
  const project = Project.snapshot(folder);
  const { routes } = serverOf(project);
  const learned = judgeBy(guardPolicies(project, routes).map(({ keys }) => keys as Policy));
  const kinds = {
    ...KINDS,
    "guards, under init's policies": { ...KINDS.guards, judge: learned },
    "validators, under init's policies": { ...KINDS.validators, applies: () => true, judge: learned },
  };
  for (const [name, kind] of Object.entries<Kind>(kinds)) {
    const counts: Record<Outcome, number> = { finding: 0, note: 0, nothing: 0 };
    const seen = new Set<Node>();
    for (const route of routes.filter((each) => kind.applies(each) && kind.judge(each) === "nothing")) {
      for (const edited of removalsFrom(route, kind, seen)) counts[outcomeOf(route, kind, edited)]++;
    }
    const all = counts.finding + counts.note + counts.nothing;
    const figures = `${counts.finding} findings, ${counts.note} notes, ${counts.nothing} nothing`;
    const share = all > 0 ? `${((100 * counts.finding) / all).toFixed(0)}%` : "";
    process.stdout.write(`| Removals of ${all} ${name} | ${figures} | ${share} | | |\n`);
  }
}

/** The route's file without one piece of its own middleware, or with its handler out of its wrapper. */
function removalsFrom(route: CodeRoute, { named }: Kind, seen: Set<Node>): Source[] {
  const { middleware, handler } = route.passage;
  return [...middleware.filter(({ isShared }) => !isShared), handler].flatMap((stage) => {
    const written = expressionOf(stage.given);
    if (!written || seen.has(written.node) || written.frame.source.name !== route.at.file) return [];
    const [{ node }, { source }] = [written, written.frame];
    const wrapped = stage === handler && is(node, "CallExpression") ? node.arguments.find(isFunction) : undefined;
    const isListed =
      is(node, "Decorator") || (is(node.parent, "CallExpression", "ArrayExpression") && !isArgumentOfDecorator(node));
    const label = source.textOf(is(node, "CallExpression") ? node.callee : node);
    if ((stage === handler ? !wrapped : !isListed || isFunction(node)) || !named.test(label)) return [];
    seen.add(node);
    const [before, after] = [source.text.slice(0, node.range[0]), source.text.slice(node.range[1])];
    const text = before + (wrapped ? source.textOf(wrapped) + after : after.replace(/^\s*,/, ""));
    return new Source(source.project, source.name, text);
  });
}

function isArgumentOfDecorator({ parent }: Node): boolean {
  return is(parent?.parent, "Decorator");
}

function outcomeOf({ method, path }: Route, kind: Kind, edited: Source): Outcome {
  const routes = [...routesIn(edited), ...handlersIn(edited).flatMap((handler) => handler.routes)];
  const route = routes.find((each) => each.method === method && each.path === path);
  return route ? kind.judge(route) : "nothing";
}
