import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("graphql-paginate-lists");

describe("graphql-paginate-lists", () => {
  it("reports lists of objects that nothing bounds", () =>
    check({
      "pet.graphql": "type Pet { id: ID }\nenum Kind { CAT }\ninput Window { limit: Int }",
      "query.graphql": `
        type Query {
          pets: [Pet!]! ✗
          paged(first: Int): [Pet]
          windowed(window: Window): [Pet]
          chosen(ids: [ID!]!): [Pet]
          kinds: [Kind]
          foreign: [Unknown]
        }
        type PetConnection { nodes: [Pet] }`,
    }));

  it("reads templates, around their substitutions", () =>
    check({
      "a.ts":
        "const a = gql`\n${base}\ntype Pet {\n  friends: [Pet] ✗\n}`;\nconst prose = `type Pet { friends: [Pet] }`;",
      "b.js": "export default `#graphql\n type Toy { parts: [Toy] } ✗\n`;\ngql`query { pets { id } }`;",
    }));

  it("reports a schema that does not parse, once", () => check({ "a.graphql": "type Pet {\n  id ID ✗\n}" }));
});
