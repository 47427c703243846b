import { routesIn } from "../../models/api.js";
import { actionIn } from "../../models/http/actions.js";
import { isRest } from "../../models/http/kinds.js";
import type { Route } from "../../models/http/model.js";
import { isListed } from "../../models/http/route-globs.js";
import type { Project } from "../../source/project/project.js";
import { sourceAt } from "../../source/project/source.js";
import type { ReportedFinding } from "../report/model.js";
import { cite } from "./render.js";

/** Names that clients use today, and that a rule's `allow` can spare while it blocks new ones. */
interface Published {
  allow: string[];
  prose: string;
}

/** Nothing if listing them would leave a finding. */
export function publishedBehind(
  rule: string | undefined,
  findings: readonly ReportedFinding[],
  project: Project,
): Published | undefined {
  if (findings.some(({ unchecked }) => unchecked)) return undefined;
  const published =
    rule === "no-verbs-in-routes"
      ? actionPaths(findings, project)
      : rule === "no-credentials-in-query"
        ? queryTokens(findings)
        : undefined;
  return published?.allow.length ? published : undefined;
}

function actionPaths(findings: readonly ReportedFinding[], project: Project): Published {
  const routes = [...new Set(findings.map(({ file }) => file))]
    .flatMap((name) => sourceAt(project, name) ?? [])
    .flatMap(routesIn)
    .filter((route) => actionIn(route, true) && isRest(route, {}));
  const isNameable = (route: Route): boolean => /^[\w/:{}.-]+$/.test(route.path) && isListed(route, [route.path]);
  return {
    allow: routes.every(isNameable) ? [...new Set(routes.map(({ path }) => path))] : [],
    prose: `These paths hold a verb such as get, create or delete, as at ${cite(findings.slice(0, 1))}. Clients depend on them, so they keep their names, and a new one must be added to the list. A verb such as \`/cancel\`, which no method stands for, is free.`,
  };
}

/** A key or a token in the query is a way to sign in that someone chose. A password or a secret there is a fault. */
function queryTokens(findings: readonly ReportedFinding[]): Published {
  // The rule's message opens with the parameter.
  const names = findings.map(({ message }) => /^`([\w-]+)`/.exec(message)?.[1] ?? "");
  return {
    allow: names.every((name) => /(?:key|token|jwt)$/i.test(name) && !/secret|private/i.test(name))
      ? [...new Set(names)]
      : [],
    prose: `Clients send these in the query today, as at ${cite(findings.slice(0, 2))}, and logs keep them. No other credential may go there. Remove \`options\` once they come in a header.`,
  };
}
