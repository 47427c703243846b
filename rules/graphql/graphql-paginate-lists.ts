import { createRule } from "../../src/engine/create-rule.js";
import { isPaged, SCHEMA_RULE, type Type, typeNamed, typesIn } from "../../src/models/graphql/schema.js";

const PAGE_NAME = /(?:Connection|Page|Payload|Results?|Response|Error)$|^Paginated/;
const PAGE_FIELD = /^(?:pageInfo|pagination|totalCount|total|hasMore|hasNextPage|nextCursor|cursor)$/;

export default createRule({
  ...SCHEMA_RULE,
  name: "graphql-paginate-lists",
  description: "lists of objects that take no paging arguments",
  check({ source, report }) {
    for (const type of source.derive(typesIn).filter(canGrow)) {
      for (const field of type.members) {
        const isBounded =
          field.args.some(({ isList, isRequired }) => isList && isRequired) || /errors$/i.test(field.name);
        if (!field.isList || isBounded || field.deprecation || isPaged(source, field)) continue;
        if (/^(?:object|interface|union)$/.test(typeNamed(source, field.type)?.kind ?? ""))
          report(
            field.at,
            `\`${type.name}.${field.name}\` returns every \`${field.type}\` at once. Add \`first\` and \`after\`.`,
          );
      }
    }
  },
});

/** A page's own list is bounded by the field that returns the page, and a mutation's by its input. */
function canGrow({ name, kind, root, members }: Type): boolean {
  if (root) return root === "query";
  const isPage = PAGE_NAME.test(name) || members.some((member) => PAGE_FIELD.test(member.name));
  return (kind === "object" || kind === "interface") && !isPage;
}
