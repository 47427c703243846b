import type { Field, Fields } from "../../../constitution/article.js";
import { isUnknown } from "../../../models/answer.js";
import { mayChangeServer } from "../../../models/api.js";
import { columnNamesIn, modelNamesIn, type QueryChoice } from "../../../models/database/choice.js";
import { isColumn } from "../../../models/database/tables.js";
import { serverAround } from "../../../models/http/server-cache.js";
import { Server } from "../../../models/http/server.js";
import { isChosenRoute } from "../../../models/policies/chosen-routes.js";
import { isSpelt } from "../../../models/policies/known-names.js";
import { judgeQueriesIn, type Reach, reachOfRoutes } from "../../../models/policies/queries.js";
import { oncePer } from "../../../package.js";
import { wholeGraph } from "../../../source/project/import-graph.js";
import { Project } from "../../../source/project/project.js";
import { Source } from "../../../source/project/source.js";
import { enumerate, quote } from "../../../source/text/phrases.js";
import { didYouMean } from "../../../source/text/spelling.js";
import type { Matcher } from "../../matcher.js";
import type { Context } from "../context.js";
import { ArticleFault } from "../fault.js";
import { breaks, type Judged, judging } from "./judging.js";
import { choiceIn, routesIn, wordsIn } from "./keys.js";
import { idleIn, unreadRoutesIn } from "./routes.js";

/** `queries`, with `where` and `routes`. */
export function compileQueries(field: Field<unknown>, { where, routes }: Fields, { project }: Context): Matcher {
  const choice = choiceIn(field);
  const columns = where ? wordsIn(where, "where", "shopId") : [];
  const entries = routes && routesIn(routes);
  const fault = choice.having === undefined ? undefined : faultOfColumn(project, choice.having);
  if (fault) throw new ArticleFault(field, fault);

  const reachIn = oncePer((server: Server) => {
    const chosen = server.routes.map((route) => ({ route, answer: isChosenRoute(route, entries ?? []) }));
    const reach = reachOfRoutes(chosen.flatMap(({ route, answer }) => (answer === "yes" ? route : [])));
    return { ...reach, doubt: reach.doubt ?? chosen.map(({ answer }) => answer).find(isUnknown) };
  });
  const judge = (source: Source): Judged[] => {
    const reach = (): Reach => {
      const server = source.derive(serverAround);
      return server ? reachIn(server) : { ways: new Map() };
    };
    return judgeQueriesIn(source, { choice, columns, reach: entries && reach }).map(([{ node }, verdict]) => ({
      range: node.range,
      verdict,
    }));
  };
  return {
    ...judging(judge, "This query", entries && ((source) => unreadRoutesIn(source, entries))),
    description: describe(choice, columns, entries),
    idleIn(here) {
      const [ofRoutes, ofNames] = [
        entries && idleIn(here, entries),
        unknownNamesIn(here, choice.models ?? [], columns),
      ];
      return {
        messages: [...(ofRoutes?.messages ?? []), ...ofNames.messages],
        isAll: ofRoutes?.isAll === true || ofNames.isAll,
      };
    },
    affectedBy(here, changed) {
      const graph = here.derive(wholeGraph);
      const imported = (name: string): readonly string[] => [...graph.importersOf(name), ...graph.importsOf(name)];
      // A schema gives a table the column, a route reaches a query, and a neighbour hands one its filter.
      const near = changed.some((name) => name.endsWith(".prisma"))
        ? here.files.names()
        : [
            ...changed.flatMap(imported),
            ...(entries && mayChangeServer(here, changed) ? graph.dependenciesOf(changed) : []),
          ];
      return [...new Set(near)].filter((name) => breaks(judge, here, name));
    },
  };
}

function describe(
  { models, having, do: effects }: QueryChoice,
  columns: readonly string[],
  entries?: readonly string[],
): string {
  return [
    `each query${effects ? ` to ${enumerate(effects, "or")}` : ""}`,
    models && `of ${enumerate(models.map(quote), "or")}`,
    having && `of a model that has ${quote(having)}`,
    entries && `which ${enumerate(entries.map(quote), "or")} reaches`,
    columns.length > 0 && `that is not limited by ${enumerate(columns.map(quote))}`,
  ]
    .filter(Boolean)
    .join(" ");
}

function faultOfColumn(project: Project, column: string): string | undefined {
  if (isColumn(project, column)) return undefined;
  const columns = columnNamesIn(project);
  return columns.length === 0
    ? "`having` reads the project's schema, and none was found. List the tables in its place."
    : `No model has the column ${quote(column)}.${didYouMean(column, columns) || " Name it as the schema does."}`;
}

/** A table may be named that no schema describes, so a name is told only if neither a schema nor any script has it. */
function unknownNamesIn(
  project: Project,
  models: readonly string[],
  columns: readonly string[],
): { messages: string[]; isAll: boolean } {
  const unknown = (names: readonly string[], known: () => string[], what: string): string[] =>
    names
      .filter((name) => !isSpelt(project, name) && !known().some((each) => each.toLowerCase() === name.toLowerCase()))
      .map(
        (name) =>
          `The project has no ${what} ${quote(name)}.${didYouMean(name, known()) || " Name it as the queries do."}`,
      );
  const ofModels = unknown(models, () => modelNamesIn(project), "model or table");
  return {
    messages: [...ofModels, ...unknown(columns, () => columnNamesIn(project), "column")],
    isAll: models.length > 0 && ofModels.length === models.length,
  };
}
