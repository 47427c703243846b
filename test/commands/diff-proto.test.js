import { describe, expect, it } from "vitest";
import { compare } from "../support/contracts.js";

const HEAD = 'syntax = "proto3";\npackage shop.v1;\n';
const PETS = `${HEAD}service Pets {
  rpc Show(Pet.Key) returns (Pet) { option (http) = { get: "/pets/{id}" }; }
}
message Pet {
  message Key { string id = 1; }
  // age = 9;
  int32 age = 1;
  map<string, Kind> kin = 2;
  string name = 3;
}
enum Kind { CAT = 0; DOG = 1; }
`;
const edit = (from, to) => compare({ "pets.proto": PETS }, { "pets.proto": PETS.replace(from, to) });

describe("diff of .proto files", () => {
  it.each([
    [/service[^]*?\n}\n/, "", 3, "The service `shop.v1.Pets` was removed"],
    ["rpc Show", "rpc Get", 4, "`shop.v1.Pets.Show` was removed"],
    [
      "returns (Pet)",
      "returns (stream Pet)",
      4,
      "`shop.v1.Pets.Show` changed from `(shop.v1.Pet.Key) returns (shop.v1.Pet)` to `(shop.v1.Pet.Key) returns (stream shop.v1.Pet)`",
    ],
    ["int32 age = 1;", "", 9, "`shop.v1.Pet.age` was removed"],
    ["age = 1", "age = 7", 9, "`shop.v1.Pet.age` changed its number from 1 to 7"],
    ["int32 age", "repeated int32 age", 9, "`shop.v1.Pet.age` changed from `int32` to `repeated int32`"],
    [
      "Kind> kin",
      "Key> kin",
      10,
      "`shop.v1.Pet.kin` changed from `map<string, shop.v1.Kind>` to `map<string, shop.v1.Pet.Key>`",
    ],
    [" DOG = 1;", "", 13, "`shop.v1.Kind.DOG` was removed"],
  ])("blocks %s for %j", (from, to, line, says) => {
    expect(edit(from, to)).toMatchObject({ verdict: "blocks", findings: [{ id: "DIFF-PROTO", line }], says: [says] });
  });

  it.each([
    ["advises", "int32 age = 1;", "reserved 1;"],
    ["advises", "int32 age", "int32 years"],
    ["passes", "(Pet.Key)", "(.shop.v1.Pet.Key)"],
    ["passes", "string name = 3;", "optional string name = 3; bool tame = 4;"],
  ])("%s where %j becomes %j", (verdict, from, to) => {
    expect(edit(from, to).verdict).toBe(verdict);
  });

  it.each([
    ["blocks", "reserved 2;", "int32 b = 2;"],
    ["blocks", "reserved 2 to 5;", "reserved 2, 4 to 5;"],
    ["passes", "reserved 2 to 5;", "reserved 4 to 9, 2, 3;"],
    ["blocks", "reserved b;", ""],
    ["blocks", "int32 b_c = 2;", 'int32 b_c = 2 [json_name = "b"];'],
    ["passes", "int32 b_c = 2;", 'int32 b_c = 2 [json_name = "bC"];'],
    ["blocks", "int32 b = 2;", "int32 b = 2 [features.field_presence = LEGACY_REQUIRED];"],
    ["blocks", "A b = 2;", "A b = 2 [features.message_encoding = DELIMITED];"],
    ["blocks", "repeated A b = 2;", "repeated A b = 2 [features.message_encoding = DELIMITED];"],
    ["blocks", "int32 b = 2;", "int32 b = 2 [default = 3];"],
    ["passes", "bool b = 2;", "bool b = 2 [default = false];"],
    ["blocks", "oneof o { A b = 2; A c = 3; }", "A b = 2; A c = 3;"],
    ["blocks", "A b = 2; A c = 3;", "oneof o { A d = 2; A e = 3; }"],
    ["advises", "oneof o { A b = 2; A c = 3; }", "oneof o { A c = 3; } reserved 2;"],
  ])("%s in an edition where %j becomes %j", (verdict, ...bodies) => {
    const [before, after] = bodies.map((body) => ({
      "a.proto": `edition = "2023";\nmessage A { int32 a = 1; ${body} }`,
    }));
    expect(compare(before, after)).toMatchObject({ verdict, problems: [] });
  });

  it("gives a file's encoding to the fields that hold a message", () => {
    const file = (option) => ({
      "a.proto": `edition = "2023"; ${option} enum E { Z = 0; } message A { A a = 1; E e = 2; bool b = 3; map<bool, A> m = 4; }`,
    });
    expect(compare(file(""), file("option features.message_encoding = DELIMITED;")).says).toEqual([
      "`A.a` changed from `A` to `delimited A`",
    ]);
  });

  it.each([
    ["message A { optional group B = 1 {} }", "message A { message B {} optional B b = 1; }", "`A.b` changed from"],
    ["enum E { X = 1; Y = 2; }", "enum E { Y = 2; X = 1; }", "`M.e` has another default"],
    [
      "service S { rpc R(M) returns (M) { option idempotency_level = IDEMPOTENT; } }",
      "service S { rpc R(M) returns (M); }",
      "`S.R` is no longer `IDEMPOTENT`",
    ],
  ])("blocks in proto2 where %j becomes %j", (from, to, says) => {
    const file = (body) => ({ "a.proto": `syntax = "proto2"; ${body} message M { optional E e = 1; }` });
    expect(compare(file(from), file(to))).toMatchObject({ verdict: "blocks", says: [expect.stringContaining(says)] });
  });

  it("follows a definition to another file", () => {
    const [rest, kind] = PETS.split(/(?=enum)/);
    const moved = { "pets.proto": rest.replace("service", 'import "kind.proto";\nservice'), "kind.proto": HEAD + kind };
    expect(compare({ "pets.proto": PETS }, moved).says).toEqual([]);
  });

  it("does not take a broken file for a pass or for a removal", () => {
    expect(edit("age = 1", "age = ")).toMatchObject({
      findings: [],
      problems: [{ file: "pets.proto", line: 9, blocking: true }],
    });
  });
});
