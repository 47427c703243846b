import { mainPackageOf } from "../../source/libraries/index.js";
import type { Project } from "../../source/project/project.js";
import { Source, sourceAt } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { untracked } from "../../source/reads/reads.js";
import { is } from "../../source/syntax/nodes.js";
import { statementIn } from "../../source/text/sql.js";
import { calleeOf, type Invocation, libraryOf, queryOf, sqlOf } from "../values/database.js";
import { evaluate, textOf } from "../values/evaluate.js";
import { DRIZZLE } from "./drizzle.js";
import { MONGOOSE } from "./mongoose.js";
import { hasColumn, plain } from "./names.js";
import { PRISMA } from "./prisma.js";
import { chainAround, chainTo, type Link } from "./query.js";
import { schemasOf, tablesIn } from "./schemas.js";
import { SEQUELIZE } from "./sequelize.js";
import type { Cell, Orm, Query, Table } from "./table.js";
import { TYPEORM } from "./typeorm.js";

const ORMS: readonly Orm[] = [PRISMA, DRIZZLE, MONGOOSE, TYPEORM, SEQUELIZE];

/** Whether any schema has a column. Once one is found, the answer rests on that file alone. */
export const isColumn: (project: Project, column: string) => boolean = summary("columns", (project, column) => {
  const has = ([schema, orm]: readonly [Source, Orm]): boolean =>
    sourceAt(project, schema.name) === schema && tablesIn(schema, orm).some((table) => hasColumn(table, column));
  const mentions = ({ text }: Source): boolean => plain(text).includes(plain(column));
  const find = (): readonly [Source, Orm] | undefined => {
    for (const orm of ORMS) {
      const schema = schemasOf(project, orm).find((each) => mentions(each) && has([each, orm]));
      if (schema) return [schema, orm];
    }
    return undefined;
  };
  const home = untracked(find);
  return home ? has(home) : allTablesOf(project).some((table) => hasColumn(table, column));
});

export function allTablesOf(project: Project): Table[] {
  return project.derive(readTables);
}

function readTables(project: Project): Table[] {
  return ORMS.flatMap((orm) => schemasOf(project, orm).flatMap((schema) => tablesIn(schema, orm)));
}

/** The model of a query, where its library has models. */
export function modelOf(call: Invocation): Table | undefined {
  const [orm, query] = queryIn(chainAround(call)) ?? [];
  return query && orm?.tableOf(query);
}

/** The table that a query touches. One that no schema describes, as in SQL or `db("pets")`, has a name and no columns. */
export function tableOf(call: Invocation): Table | undefined {
  const model = modelOf(call);
  if (model) return model;
  const start = chainAround(call).find((link) => queryOf(link.call) !== undefined);
  const given = start && textOf(start.args[0]);
  const name = start && (statementIn(sqlOf(start.call) ?? "")?.table ?? (given?.includes(" ") ? undefined : given));
  return name === undefined ? undefined : { name, columns: [] };
}

/** The cells that the result of a call is sure to have, if it is a query or ends one. */
export function cellsOf(call: Invocation): Cell[] | undefined {
  const [orm, query] = queryIn(chainTo(call)) ?? [];
  const table = query && orm?.tableOf(query);
  return table && orm?.cellsOf(query, table);
}

function queryIn(chain: readonly Link[]): [Orm, Query] | undefined {
  // A row is also made by `new Pet(…)` and `pets.create(…)`, which need not query.
  const makesRow = ({ name, call }: Link): boolean => name === "create" || is(call.node, "NewExpression");
  const start = chain.find((link) => makesRow(link) || queryOf(link.call) !== undefined);
  const callee = start && evaluate(calleeOf(start.call));
  const library = callee && libraryOf(callee);
  const orm = library && ORMS.find((each) => each.package === mainPackageOf(library));
  if (!start || !orm || callee.kind !== "external") return undefined;
  return [orm, { ...start, callee, after: chain.slice(chain.indexOf(start) + 1) }];
}
