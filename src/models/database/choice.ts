import type { Effect } from "../../source/libraries/databases.js";
import type { Project } from "../../source/project/project.js";
import { is, nameOf } from "../../source/syntax/nodes.js";
import type { Answer, Unknown } from "../answer.js";
import { siteOf } from "../http/sites.js";
import { calleeOf, type Invocation, mayQuery } from "../values/database.js";
import { evaluate } from "../values/evaluate.js";
import { isUnfollowed } from "./implicit-clients.js";
import { hasColumn, isCalled, namesOfColumns, namesOfTable } from "./names.js";
import { type Operation, operationOf } from "./operation.js";
import { everyOf, unknownAt } from "./predicate.js";
import { allTablesOf } from "./tables.js";

type Action = "read" | "write" | "create" | "update" | "delete";

/** The queries that an article is about. Each key that is given narrows them. */
export interface QueryChoice {
  models?: readonly string[];
  having?: string;
  do?: readonly Action[];
}

const ACTIONS: Record<Exclude<Effect, "raw">, readonly Action[]> = {
  read: ["read"],
  create: ["write", "create"],
  update: ["write", "update"],
  upsert: ["write", "create", "update"],
  delete: ["write", "delete"],
};

/** Whether a call starts one of the chosen queries. The calls that are chained onto it do not. */
export function isChosen(call: Invocation, choice: QueryChoice): Answer {
  const operation = operationOf(call);
  return operation ? everyOf([doesAsChosen, hasChosenTable], (ask) => ask(operation, choice)) : "no";
}

/** Why a call such as `models.Order.findAll()` may be a chosen query, though what it is called on cannot be followed. */
export function doubtAboutClient(call: Invocation, { models, having }: QueryChoice): Unknown | undefined {
  const { node, frame } = calleeOf(call);
  const name = is(node, "MemberExpression") && mayQuery(call) ? nameOf(node.object) : undefined;
  if (name === undefined || name === name.toLowerCase() || !isUnfollowed(evaluate({ node, frame }))) return undefined;
  const table = allTablesOf(frame.source.project).find((each) => each.name === name);
  const isListed = models ? models.includes(name) : table !== undefined;
  return isListed && (having === undefined || (table && hasColumn(table, having)))
    ? { at: siteOf(call), why: "the model that it is called on cannot be followed" }
    : undefined;
}

function doesAsChosen({ effect, call }: Operation, { do: actions }: QueryChoice): Answer {
  if (!actions) return "yes";
  if (effect === "raw") return unknownAt(call, "what it does to the database cannot be told");
  return ACTIONS[effect].some((action) => actions.includes(action)) ? "yes" : "no";
}

function hasChosenTable({ table, call }: Operation, { models, having }: QueryChoice): Answer {
  if (!models && having === undefined) return "yes";
  if (!table) return unknownAt(call, "its table cannot be told");
  if (models && !models.some((name) => isCalled(table, name))) return "no";
  if (having === undefined || hasColumn(table, having)) return "yes";
  return table.columns.length > 0 && !table.isPartial
    ? "no"
    : unknownAt(call, "no schema gives all the columns of its table, so list the tables in `queries` instead");
}

/** The model or table of a query, as its schema calls it. */
export function nameOfQuery(call: Invocation): string | undefined {
  return operationOf(call)?.table?.name;
}

/** The models and tables that the schemas declare, as the code and the database call them. */
export function modelNamesIn(project: Project): string[] {
  return [...new Set(allTablesOf(project).flatMap(namesOfTable))];
}

export function columnNamesIn(project: Project): string[] {
  return [...new Set(allTablesOf(project).flatMap(namesOfColumns))];
}
