import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("graphql-mutation-shape");

describe("graphql-mutation-shape", () => {
  it("wants one input, and a payload or union", () =>
    check({
      "a.graphql": `
        schema { mutation: Writes }
        type Pet { id: ID }
        union Adoption = Pet | Refusal
        type Writes {
          add(name: String, age: Int): AddPayload ✗
          remove(id: ID!): RemovePayload ✗
          rename(input: RenameInput!): Pet ✗
          clear: Boolean ✗
          adopt(input: AdoptInput!): Adoption
          logOut: LogOutPayload
        }`,
    }));
});
