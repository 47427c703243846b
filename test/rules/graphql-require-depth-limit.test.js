import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("graphql-require-depth-limit");

describe("graphql-require-depth-limit", () => {
  it("reports servers whose options are in sight and hold no limit", () =>
    check({
      "rules.js": 'import limit from "graphql-depth-limit"; export const rules = [limit(5)];',
      "a.js": `import { ApolloServer } from "@apollo/server"; import { createYoga } from "graphql-yoga";
        import mercurius from "mercurius"; import { rules } from "./rules.js";
        new ApolloServer({ typeDefs, resolvers }); ✗
        createYoga({ schema, plugins: [] }); ✗
        app.register(mercurius, { schema }); ✗
        app.register(mercurius, { schema, queryDepth: 7 });
        new ApolloServer({ typeDefs, validationRules: rules });
        export const make = (options) => new ApolloServer({ typeDefs, ...options });`,
    }));
});
