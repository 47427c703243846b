import { createRule } from "../../src/engine/create-rule.js";
import { type Member, SCHEMA_RULE, typeNamed, typesIn } from "../../src/models/graphql/schema.js";
import type { Source } from "../../src/source/project/source.js";
import { toCase } from "../../src/source/text/casing.js";
import { enumerate } from "../../src/source/text/phrases.js";

export default createRule({
  ...SCHEMA_RULE,
  name: "graphql-mutation-shape",
  description: "mutations that do not take one input and return a payload or a union",
  check({ source, report }) {
    const mutations = source.derive(typesIn).flatMap(({ root, members }) => (root === "mutation" ? members : []));
    for (const mutation of mutations.filter(({ deprecation }) => !deprecation)) {
      const name = toCase(mutation.name, "PascalCase");
      const remedies = [
        ...(takesInput(source, mutation) ? [] : [`one argument, \`input: ${name}Input!\``]),
        ...(returnsPayload(source, mutation) ? [] : [`a \`${name}Payload\` or a union with its errors to return`]),
      ];
      if (remedies.length > 0)
        report(
          mutation.at,
          `\`${mutation.name}\` cannot grow without breaking clients. Give it ${enumerate(remedies)}.`,
        );
    }
  },
});

function takesInput(source: Source, { args: [only, other] }: Member): boolean {
  return !only || (!other && (typeNamed(source, only.type)?.kind ?? "input") === "input");
}

function returnsPayload(source: Source, { type: name, isList }: Member): boolean {
  if (isList) return false;
  const type = /(?:Payload|Result|Response|Output|Mutations?)$/.test(name) ? undefined : typeNamed(source, name);
  return (
    !type || type.kind === "union" || type.members.some((member) => /errors?$|^clientMutationId$/i.test(member.name))
  );
}
