import { createRule } from "../../src/engine/create-rule.js";
import { type Member, SCHEMA_RULE, type Type, typeNamed, typesIn } from "../../src/models/graphql/schema.js";
import type { Source } from "../../src/source/project/source.js";
import { enumerate, quote } from "../../src/source/text/phrases.js";

export default createRule({
  ...SCHEMA_RULE,
  name: "graphql-connection-shape",
  description: "connections, edges and page information that are not shaped as Relay specifies",
  check({ source, report }) {
    const lacks = (type: Type, missing: string[]): void => {
      if (missing.length > 0)
        report(type.at, `Relay clients cannot page through \`${type.name}\`. Add ${enumerate(missing.map(quote))}.`);
    };
    for (const { name, kind, at } of source.derive(typesIn)) {
      const type = kind === "object" && name.endsWith("Connection") ? typeNamed(source, name) : undefined;
      if (!type || !isConnection(type)) continue;
      const [edges, pageInfo] = [fieldOf(type, "edges"), fieldOf(type, "pageInfo")];
      lacks({ ...type, at }, [
        ...(edges?.isList ? [] : [`edges: [${name.replace(/Connection$/, "Edge")}]`]),
        ...(pageInfo?.isRequired && !pageInfo.isList ? [] : ["pageInfo: PageInfo!"]),
      ]);
      for (const [field, needed] of [
        [edges, ["node", "cursor"]],
        [pageInfo, ["hasNextPage", "hasPreviousPage"]],
      ] as const) {
        const part = partOf(source, field);
        // A part in another file is reported at the field that names it.
        if (field && part)
          lacks(
            part.at.file === source.name ? part : { ...part, at: field.at },
            needed.filter((each) => !fieldOf(part, each)),
          );
      }
    }
  },
});

function fieldOf({ members }: Type, name: string): Member | undefined {
  return members.find((member) => member.name === name);
}

function partOf(source: Source, field: Member | undefined): Type | undefined {
  return field && typeNamed(source, field.type);
}

/** A `DatabaseConnection` is a thing, and no page. */
function isConnection(type: Type): boolean {
  const hasPart = type.members.some(({ name }) => /^(?:edges|nodes|pageInfo)$/.test(name));
  return (
    hasPart || (!fieldOf(type, "id") && type.members.some(({ isList, type: held }) => isList && held !== "String"))
  );
}
