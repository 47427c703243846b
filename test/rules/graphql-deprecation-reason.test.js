import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("graphql-deprecation-reason");

describe("graphql-deprecation-reason", () => {
  it("reports fields, arguments and values with no reason", () =>
    check({
      "a.gql": `
        type Pet {
          nick: String @deprecated ✗
          photo(size: Int @deprecated(reason: " ")): String ✗
          age: Int @deprecated(reason: "Use born.")
        }
        enum Kind { CAT @deprecated } ✗`,
    }));
});
