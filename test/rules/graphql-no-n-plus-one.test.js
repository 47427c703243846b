import { describe, it } from "vitest";
import { checking } from "../support/marked.js";
import { PRISMA } from "../support/servers.js";

const check = checking("graphql-no-n-plus-one");

describe("graphql-no-n-plus-one", () => {
  it("reports a query for each parent, also through a helper", () =>
    check({
      "a.js": `${PRISMA} const toysOf = (id) => db.toy.findMany({ where: { id } });
        export const resolvers = {
          Query: { pets: (_, args) => db.pet.findMany(args) },
          Pet: {
            visits: (pet) => db.visit.findMany({ where: { pet: pet.id } }), ✗
            toys: ({ id }) => toysOf(id), ✗
            vet: (pet, _, context) => context.db.vets.findOne(pet.vet), ✗
            owner: (pet, _, { loaders }) => loaders.owner.load(pet.owner),
            shop: (pet) => db.pet.findUnique({ where: { id: pet.id } }).shop(),
            tag: (pet) => pet.tags.find(Boolean),
          },
        };`,
    }));

  it("reads decorated resolvers", () =>
    check({
      "a.ts": `${PRISMA} class Pets {
        @ResolveField() toys(@Parent() pet: Pet) { return db.toy.findMany({ where: { id: pet.id } }); } ✗
        @Query() pets(@Args() args: Args) { return db.pet.findMany(args); }
      }`,
    }));
});
