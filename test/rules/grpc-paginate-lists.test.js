import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("grpc-paginate-lists");

describe("grpc-paginate-lists", () => {
  it("looks into the request, wherever it is defined", () =>
    check({
      "requests.proto":
        "package shop; message ListToysRequest { message Inner { int32 page_size = 1; } /* page_token = 2; */ }",
      "pets.proto": `service Pets {
          rpc ListPets(ListPetsRequest) returns (Pets);
          rpc ListToys(shop.ListToysRequest) returns (Toys); ✗
          rpc ListVets(google.protobuf.Empty) returns (Vets); ✗
          rpc ListAll(google.protobuf.Empty) returns (stream Pet);
          rpc Listen(google.protobuf.Empty) returns (Pet);
        }
        message ListPetsRequest { oneof from { string page_token = 1; } }`,
    }));

  it("resolves a name from the innermost scope, among the files that are imported", () =>
    check({
      "a/query.proto": "package shop; message Query { string id = 1; }",
      "b/query.proto": "package shop.v1; message Query { int32 page_size = 1; }",
      "outer.proto": 'package shop.v1; import "a/query.proto";\nservice A { rpc ListA(Query) returns (Query); } ✗',
      "inner.proto":
        'package shop.v1; import "a/query.proto"; import "b/query.proto";\nservice B { rpc ListB(Query) returns (Query); }',
    }));
});
