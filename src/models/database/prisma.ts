import { oncePer } from "../../package.js";
import type { Project } from "../../source/project/project.js";
import type { Source } from "../../source/project/source.js";
import { is, keyOf, nameOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { argumentsOf, constantOf, evaluate, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { findIngredient } from "../values/origins.js";
import { type Argument, type Expression, expressionOf, type External, namesOf, type Step } from "../values/value.js";
import { schemasOf, sourcesWith, tableNamed } from "./schemas.js";
import { below, type Cell, cellsFor, ITEM, listedIf, optionsIn, type Orm, type Table } from "./table.js";

const GIVES_ROW = words("findFirst findFirstOrThrow findUnique findUniqueOrThrow create update upsert delete");
const GIVES_LIST = words("findMany createManyAndReturn updateManyAndReturn");

const MODEL = /^[ \t]*(\w+)[ \t]+(\w+)[ \t]*\{([^]*?)^[ \t]*\}/gm;
const FIELD = /^[ \t]*(\w+)[ \t]+(\w+)(\[\])?(.*)/gm;
const MAX_NESTING = 4;

export const PRISMA: Orm = {
  package: "@prisma/client",
  marks: [],
  tablesIn,
  tableOf({ callee, call }) {
    const name = namesOf(callee).at(-2);
    if (name === undefined || name === ITEM || "call" in (callee.steps.at(-2) ?? {})) return undefined;
    return tableNamed(name, PRISMA, call.frame.source) ?? { name, columns: [] };
  },
  cellsOf({ name, args, after, callee }, table) {
    if (after.length > 0 || !(GIVES_ROW.has(name) || GIVES_LIST.has(name))) return [];
    const cells = selected(table, args[0], (column) => isConfigured(callee, column));
    return listedIf(GIVES_LIST.has(name), cells);
  },
};

function modelsIn({ name, text }: Source): { name: string; body: string }[] {
  const blocks = name.endsWith(".prisma") ? [...text.matchAll(MODEL)] : [];
  return blocks.flatMap(([, keyword, model = "", body = ""]) =>
    keyword === "model" || keyword === "view" ? { name: model, body } : [],
  );
}

function modelNamesOf(project: Project): Set<string> {
  return new Set(schemasOf(project, PRISMA).flatMap((schema) => modelsIn(schema).map(({ name }) => name)));
}

function tablesIn(source: Source): Table[] {
  // A relation looks like an enum, and its model may stand in another file.
  const models = source.project.derive(modelNamesOf);
  return modelsIn(source).map(({ name, body }) => {
    const fields = [...body.matchAll(FIELD)].filter(({ 4: attributes = "" }) => !attributes.includes("@ignore"));
    const attribute = (pattern: RegExp): Map<string, string> =>
      new Map(
        fields.flatMap(({ 1: field = "", 4: attributes = "" }) => {
          const found = pattern.exec(attributes);
          return found ? [[field, found[1] ?? ""] as const] : [];
        }),
      );
    return {
      name,
      storedName: /@@map\((?:name:)?\s*"(.+?)"/.exec(body)?.[1],
      storedColumns: attribute(/@map\((?:name:)?\s*"(.+?)"/),
      keys: [...attribute(/@(?:id|unique)\b/).keys()],
      foreignKeys: attribute(/\bfields:\s*\[\s*(\w+)\s*\]/),
      references: attribute(/\breferences:\s*\[\s*(\w+)\s*\]/),
      columns: fields.flatMap(([, field = "", type = ""]) => (models.has(type) ? [] : field)),
      related(wanted) {
        const [, , type = "", list] = fields.find(([, field]) => field === wanted) ?? [];
        const table = models.has(type) ? tableNamed(type, PRISMA, source) : undefined;
        return table && { table, isList: list !== undefined };
      },
    };
  });
}

function selected(
  table: Table,
  given: Argument | undefined,
  isOmitted: (column: string) => boolean,
  depth = 0,
): Cell[] {
  const options = constantOf(given) === true ? new Map<string, Argument>() : optionsIn(given);
  const [select, include, omit] = ["select", "include", "omit"].map((name) => optionsIn(options?.get(name)));
  if (!options || !select || !omit || depth > MAX_NESTING) return [];
  const isLeftOut = (column: string): boolean =>
    omit.has(column) ? constantOf(omit.get(column)) !== false : isOmitted(column);
  const named = [...select, ...(include ?? [])].flatMap(([name, inner]) => {
    const isOn = constantOf(inner) === true;
    if (!isOn && evaluate(inner).kind !== "object") return [];
    const relation = table.related?.(name);
    if (!relation && isOn) return cellsFor(table, [name]);
    const cells = selected(relation?.table ?? { name, columns: [] }, inner, isOmitted, depth + 1);
    return below([name], listedIf(relation?.isList ?? false, cells));
  });
  const whole = select.size > 0 ? [] : table.columns.filter((column) => !isLeftOut(column));
  return [...cellsFor(table, whole), ...named];
}

/** Whether the client was made or extended with options that name a column, as a global `omit` does. */
export function isConfigured({ steps }: External, column: string): boolean {
  return steps.some((step) => keysIn(step).has(column));
}

const keysIn = oncePer((step: Step): Set<string | undefined> => {
  if ("name" in step) return new Set();
  const { node, frame } = "call" in step ? step.call : step.typed;
  const keys = new Set(frame.source.tree.within(node, "Property", "MemberExpression").map(keyOf));
  const collect = ({ node: { parent } }: Expression): boolean => {
    if (is(parent, "Property")) keys.add(keyOf(parent));
    return false;
  };
  const given = "call" in step ? argumentsOf(step.call).flatMap((each) => expressionOf(each) ?? []) : [];
  for (const each of given) findIngredient(each, collect);
  return keys;
});

/** A client that is known only by its type may be any that the project makes. */
export function isOmittedByAnyClient(project: Project, column: string): boolean {
  const sources = sourcesWith(project, ["PrismaClient("]).filter(({ parses }) => parses);
  return sources.some((source) =>
    source.tree.all("NewExpression").some((node) => {
      const client = nameOf(node.callee) === "PrismaClient" ? valueOf(node, Frame.of(source)) : undefined;
      return client?.kind === "external" && isConfigured(client, column);
    }),
  );
}
