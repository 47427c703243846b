import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("grpc-paginate-lists");

describe("grpc-paginate-lists", () => {
  it("looks into the request, wherever it is defined", () =>
    check({
      "requests.proto": "message ListToysRequest { message Inner { int32 page_size = 1; } /* page_token = 2; */ }",
      "pets.proto": `service Pets {
          rpc ListPets(ListPetsRequest) returns (Pets);
          rpc ListToys(shop.ListToysRequest) returns (Toys); ✗
          rpc ListVets(google.protobuf.Empty) returns (Vets); ✗
          rpc ListAll(google.protobuf.Empty) returns (stream Pet);
          rpc Listen(google.protobuf.Empty) returns (Pet);
        }
        message ListPetsRequest { oneof from { string page_token = 1; } }`,
    }));
});
