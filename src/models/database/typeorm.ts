import { nameOf, pathOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { constantOf, evaluate } from "../values/evaluate.js";
import type { Frame } from "../values/frame.js";
import { propertyOf } from "../values/members.js";
import { type Argument, expressionOf } from "../values/value.js";
import { decoratedClassesIn, entityOf, tableOfClass } from "./entities.js";
import { removes } from "./omissions.js";
import { declaredTableOf } from "./schemas.js";
import {
  below,
  type Cell,
  cellsFor,
  listedIf,
  namesIn,
  optionsIn,
  type Orm,
  type Query,
  selectedBy,
  shownColumnsOf,
  type Table,
} from "./table.js";

const TAKES_OPTIONS = words("find findOne findOneOrFail findAndCount");
const TAKES_FILTER = words("findBy findByIds findOneBy findOneByOrFail findAndCountBy");
const MAKING = words("create save");
const FETCHING = words("getOne getOneOrFail getMany getManyAndCount");
const MAX_NESTING = 4;

export const TYPEORM: Orm = {
  package: "typeorm",
  marks: ["@Entity"],
  tablesIn: (source) => decoratedClassesIn(source, "Entity").map(tableOfClass),
  tableOf(query) {
    const type = entityOf(query);
    return type && (declaredTableOf(type, TYPEORM) ?? tableOfClass(type));
  },
  cellsOf(query, table) {
    const last = query.after.at(-1)?.name ?? query.name;
    const isList = !last.includes("One") && !MAKING.has(last);
    return below(last.includes("AndCount") ? ["0"] : [], listedIf(isList, rowOf(query, table)));
  },
};

function rowOf({ name, args: all, after, call }: Query, table: Table): Cell[] {
  const args = evaluate(all[0]).kind === "class" ? all.slice(1) : all;
  const whole = cellsFor(table, shownColumnsOf(table));
  if (name === "createQueryBuilder")
    return FETCHING.has(after.at(-1)?.name ?? "") && !after.some((link) => link.name === "select") ? whole : [];
  if (after.length > 0) return [];
  if (TAKES_FILTER.has(name)) return whole;
  if (MAKING.has(name)) return whole.filter(({ column }) => isGiven(column, args[0], call.frame));
  const options = TAKES_OPTIONS.has(name) ? optionsIn(args.at(-1)) : undefined;
  return options ? selected(table, options.get("select"), options.get("relations")) : [];
}

/** `save` hands back what it was given: an object that is written out, or an entity whose fields were set. */
function isGiven(column: string, entity: Argument | undefined, { source, owner }: Frame): boolean {
  const given = expressionOf(entity);
  const variable = given && nameOf(given.node);
  const isSet = source.tree
    .within(owner, "AssignmentExpression")
    .some(({ left }) => pathOf(left)?.join(".") === `${variable ?? ""}.${column}`);
  return (isSet || propertyOf(evaluate(entity), column) !== undefined) && !removes(owner, column);
}

function selected(table: Table, select: Argument | undefined, relations: Argument | undefined, depth = 0): Cell[] {
  const selection = namesIn(select);
  if (!selection || depth > MAX_NESTING) return [];
  const related = [...(namesIn(relations) ?? [])].flatMap(([name, inner]) => {
    const relation = constantOf(inner) || evaluate(inner).kind === "object" ? table.related?.(name) : undefined;
    if (!relation || (selection.size > 0 && !selection.has(name))) return [];
    const [part, further] = [selection.get(name), inner].map((each) => (constantOf(each) === true ? undefined : each));
    return below([name], listedIf(relation.isList, selected(relation.table, part, further, depth + 1)));
  });
  return [...cellsFor(table, selectedBy(selection, table)), ...related];
}
