import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("graphql-connection-shape");

describe("graphql-connection-shape", () => {
  it("reports each part that lacks something", () =>
    check({
      "a.graphql": `
        type ToyConnection { items: [Toy] } ✗
        type PetConnection { edges: [PetEdge], pageInfo: PageInfo! }
        type PetEdge { node: Pet } ✗
        type PageInfo { hasNextPage: Boolean! } ✗
        type DatabaseConnection { id: ID, host: String }`,
    }));

  it("sees parts and extensions in other files", () =>
    check({
      "a.graphql": "type PetConnection { edges: [PetEdge] }\ntype PetEdge { node: Pet, cursor: String! }",
      "b.graphql": "extend type PetConnection { pageInfo: PageInfo! }",
    }));
});
