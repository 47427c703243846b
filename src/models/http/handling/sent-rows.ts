import type { Source } from "../../../source/project/source.js";
import { cellsIn } from "../../database/flow.js";
import { isOmittedByAnyClient } from "../../database/prisma.js";
import { sourcesWith } from "../../database/schemas.js";
import { type Cell, ITEM, optionsIn } from "../../database/table.js";
import type { ColumnTest, SentColumn } from "../model.js";
import type { Entry } from "../routing/router.js";
import { seenFrom, siteOf } from "../sites.js";
import { propertiesIn } from "./bodies.js";
import type { Trace } from "./trace.js";

/** The ways to reshape every body after its handler has let go of it. */
const HOOKS = ["NestInterceptor", "json replacer", "preSerialization", "setReplySerializer"];
/** What such a hook does to a body that may lose any field by it. */
const RESHAPING = ["plainToInstance", "plainToClass", "delete ", "omit(", ".parse("];
/** Decorators by which a package picks the fields of one route's body. */
const SERIALIZERS = ["@SerializeOptions", "@ZodSerializerDto", "@ZodResponse", "@TsRestHandler"];

/** The columns that a handler sends as parts of rows. */
export function sentColumnsOf(trace: Trace, entry: Entry, isWanted: ColumnTest): SentColumn[] {
  const { sent, main } = trace;
  if (!main || hasResponseSchema(entry)) return [];
  const search = { isWanted: ({ column, table }: Cell): boolean => isWanted(column, table), propertiesIn };
  return sent.flatMap((sender) => {
    const cells = sender.body && !sender.isPage && !sender.mayBeReplaced ? cellsIn(sender.body, search) : [];
    return cells
      .filter(({ path }) => path.length > 0)
      .map(({ table, column, path }) => ({
        name: column,
        table,
        isInList: path.includes(ITEM),
        at: siteOf(seenFrom(main, sender) ?? sender),
        mayBeFiltered: () => mayBeFiltered(column, entry.call.frame.source),
      }));
  });
}

/** Fastify sends only the fields that a route's schema lists. */
function hasResponseSchema({ declaration, framework }: Entry): boolean {
  if (framework.name !== "fastify" || !declaration?.options) return false;
  const options = optionsIn(declaration.options);
  return (options && optionsIn(options.get("schema"))?.has("response")) ?? true;
}

function mayBeFiltered(column: string, { project, text }: Source): boolean {
  return (
    SERIALIZERS.some((name) => text.includes(name)) ||
    isOmittedByAnyClient(project, column) ||
    sourcesWith(project, HOOKS).some((hook) => [column, ...RESHAPING].some((mark) => hook.text.includes(mark)))
  );
}
