import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("grpc-versioned-package");

describe("grpc-versioned-package", () => {
  it("wants a version wherever there is a package or a service", () =>
    check({
      "a.proto": "// package old;\npackage shop.v1beta1.types;\nservice Pets {}",
      "b.proto": "package shop.vets; ✗\nservice Vets {}",
      "c.proto": 'option note = "package shop.v1;";\nservice Toys {} ✗',
      "d.proto": "message Toy { string service = 1; string package = 2; }",
    }));
});
