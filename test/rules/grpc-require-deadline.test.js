import { describe, expect, it } from "vitest";
import { checking } from "../support/marked.js";
import { Workspace } from "../support/workspace.js";

const check = checking("grpc-require-deadline");

describe("grpc-require-deadline", () => {
  it("reports calls on a client that are plainly given no deadline", () =>
    check({
      "package.json": '{ "dependencies": { "@grpc/grpc-js": "1" } }',
      "client.js": `import * as grpc from "@grpc/grpc-js";
        export const pets = new proto.Pets("localhost:1", grpc.credentials.createInsecure());
        export const timed = new proto.Pets("localhost:1", grpc.credentials.createInsecure(), { interceptors });
        pets.getPet({ id }, new grpc.Metadata(), () => {}); ✗`,
      "a.js": `import { pets, timed } from "./client.js";
        pets.getPet({ id }, (error, pet) => {}); ✗
        pets.getPet({ id }, { deadline: soon() }, () => {});
        export const get = (options) => pets.getPet({ id }, options, () => {});
        pets.watch({ id });
        timed.getPet({ id }, () => {});
        cache.get({ id }, () => {});`,
    }));

  it("stands in a pack that also wants versioned packages", async () => {
    const files = { "a.proto": "package shop.pets;", "b.proto": "// package old;\npackage shop.pets.v1beta1;" };
    const workspace = new Workspace({ "CONSTITUTION.md": "---\nextends: grpc\n---\n", ...files });
    expect(await workspace.places()).toEqual(["a.proto:1 GRPC-001"]);
  });
});
