import { DATABASES } from "../../source/libraries/databases.js";
import type { Source } from "../../source/project/source.js";
import {
  FUNCTIONS,
  type FunctionNode,
  is,
  keyOf,
  labelOf,
  nameOf,
  type Node,
  type Of,
  pathOf,
} from "../../source/syntax/nodes.js";
import { namesIn } from "../../source/syntax/scope.js";
import { wordsOf } from "../../source/text/casing.js";
import { words } from "../../source/text/phrases.js";
import { queryOf } from "../values/database.js";
import { evaluate, frameOfCall } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { propertiesOf, propertyOf } from "../values/members.js";
import type { Expression } from "../values/value.js";

/** A function that runs once for each parent object. */
interface FieldResolver extends Expression<FunctionNode> {
  /** `Type.field`, or the field alone. */
  name: string;
  /** Where the file names it, though it may be written in another. */
  at: Node;
}

const ROOT = /^(?:Root)?(?:Query|Mutation|Subscription)/;
const MAX_DEPTH = 3;
const CLIENTS = new Set(["db", "database", "models", ...DATABASES.flatMap(({ word }) => word ?? [])]);
const REPOSITORIES = words("repo repository");

export function fieldResolversIn(source: Source): FieldResolver[] {
  const frame = Frame.of(source);
  const mapped = source.tree.all("Property").flatMap((type) => {
    const name = keyOf(type) ?? "";
    const fields =
      /^[A-Z]/.test(name) && !ROOT.test(name) && isResolverMap(type.parent) && evaluate({ node: type.value, frame });
    if (!fields || fields.kind !== "object") return [];
    return [...propertiesOf(fields).known].flatMap(([field, written]) => {
      const value = evaluate(written);
      const fn = value.kind === "object" ? evaluate(propertyOf(value, "resolve")) : value;
      return fn.kind === "function" && field !== "__resolveType"
        ? [{ ...fn, name: `${name}.${field}`, at: written.frame.source === source ? written.node : type.key }]
        : [];
    });
  });
  const decorated = source.tree.all(...FUNCTIONS).flatMap((node) => {
    const decorators = is(node.parent, "MethodDefinition") ? node.parent.decorators : [];
    const isResolver = decorators.some((each) => /^@(?:ResolveField|FieldResolver)\b/.test(source.textOf(each)));
    return isResolver ? [{ node, frame, name: keyOf(node.parent) ?? "", at: node }] : [];
  });
  return [...mapped, ...decorated];
}

function isResolverMap(map: Node): boolean {
  if (!is(map, "ObjectExpression")) return false;
  const isExported = is(map.parent, "ExportDefaultDeclaration");
  return (
    isExported || /resolver/i.test(labelOf(map) ?? "") || map.properties.some((each) => ROOT.test(keyOf(each) ?? ""))
  );
}

/** The call in a resolver that queries the database for its parent, itself or through a helper. */
export function queryPerParent({ node, frame }: FieldResolver): Node | undefined {
  const { source } = frame;
  const isParent = ({ decorators }: FunctionNode["params"][number]): boolean =>
    decorators.some((each) => /^@(?:Parent|Root)\b/.test(source.textOf(each)));
  const parent = is(node.parent, "MethodDefinition") ? node.params.find(isParent) : node.params[0];
  const names = namesIn(parent ?? null).map(({ name }) => name);
  const isUsed = source.tree.within(node.body, "Identifier").some(({ name }) => names.includes(name));
  return isUsed ? queryIn(frame.enter(node, []), 0) : undefined;
}

function queryIn(frame: Frame, depth: number): Node | undefined {
  const { source, owner } = frame;
  if (/loader|batch/i.test(source.textOf(owner))) return undefined;
  return source.tree.within(owner, "CallExpression", "TaggedTemplateExpression").find((node) => {
    const query = queryOf({ node, frame }) ?? (is(node, "CallExpression") ? contextQueryOf(node) : undefined);
    // Prisma batches `findUnique` by itself.
    if (query) return !query.startsWith("findUnique");
    const callee = depth < MAX_DEPTH && is(node, "CallExpression") ? frameOfCall({ node, frame }) : undefined;
    return callee !== undefined && queryIn(callee, depth + 1) !== undefined;
  });
}

/** A client that arrives in the untyped context is known only by its names. */
function contextQueryOf({ callee }: Of<"CallExpression">): string | undefined {
  const isClient = pathOf(callee)
    ?.slice(0, -1)
    .some((name) => CLIENTS.has(name) || REPOSITORIES.has(wordsOf(name).at(-1) ?? ""));
  return isClient ? /^(?:find|query|select|count|aggregate)\w*/.exec(nameOf(callee) ?? "")?.[0] : undefined;
}
