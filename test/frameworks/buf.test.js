import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { compare } from "../support/contracts.js";

const BUF = path.join(import.meta.dirname, "node_modules/@bufbuild/buf/bin/buf");
const CONFIG = JSON.stringify({ version: "v2", breaking: { use: ["WIRE_JSON"] } });
const TYPES = "message M {} message N {} enum E { E0 = 0; }";

const file = (head) => (body) => `${head}; ${body} ${TYPES}`;
const [proto2, proto3] = ["proto2", "proto3"].map((name) => file(`syntax = "${name}"`));
const [edition, edition2024] = ["2023", "2024"].map((year) => file(`edition = "${year}"`));
const message = (wrap) => (body) => wrap(`message A { ${body} }`);
const [fields2, fields3, fields] = [proto2, proto3, edition].map(message);
const values = (body) => proto3(`enum K { Z = 0; ${body} }`);
const methods = (body) => proto3(`service S { ${body} }`);
const asIs = (text) => text;

const DELIMITED = "features.message_encoding = DELIMITED";
const REQUIRED = "int32 a = 1 [features.field_presence = LEGACY_REQUIRED];";
const CALL = "rpc R(M) returns (N);";
const SAFE_CALL = "rpc R(M) returns (N) { option idempotency_level = NO_SIDE_EFFECTS; }";
const ONEOF = "oneof o { M a = 1; M b = 2; }";

/** A row is how to make a file, the text before and after, and our verdict where docs/diff.md says that it differs. */
const BREAKING = [
  [fields3, "int32 a = 1;", ""],
  [fields3, "int32 a = 1;", 'reserved "a";'],
  [fields3, "int32 a = 1;", "int32 a = 2;"],
  [fields3, "int32 a = 1;", "int64 a = 1;"],
  [fields3, "string a = 1;", "bytes a = 1;"],
  [fields3, "M a = 1;", "N a = 1;"],
  [fields3, "M a = 1;", "message M {} M a = 1;"],
  [fields3, "string a = 1;", "repeated string a = 1;"],
  [fields3, "map<string, M> a = 1;", "map<int32, M> a = 1;"],
  [fields3, "int32 a_b = 1;", 'int32 a_b = 1 [json_name = "a_b"];'],
  [fields3, "M a = 1; M b = 2;", ONEOF],
  [fields3, "M c = 1; M d = 2;", ONEOF],
  [fields3, ONEOF, "M a = 1; M b = 2;"],
  [fields3, "reserved 2;", "int32 a = 2;"],
  [fields3, "reserved 2 to max;", "reserved 2 to 1000;"],
  [fields3, 'reserved "a";', ""],
  [fields2, "", "required int32 a = 1;"],
  [fields2, "required int32 a = 1;", "optional int32 a = 1;"],
  [fields2, "required int32 a = 1;", 'reserved 1; reserved "a";'],
  [fields2, "optional int32 a = 1;", "optional int32 a = 1 [default = 2];"],
  [fields2, "optional group G = 1 {}", "message G {} optional G g = 1;"],
  [fields2, "enum K { X = 1; Y = 2; } optional K k = 1;", "enum K { Y = 2; X = 1; } optional K k = 1;"],
  [fields, "reserved a, b;", "reserved a;"],
  [fields, "int32 a = 1;", REQUIRED],
  [fields, "M a = 1;", "M a = 1 [features = { message_encoding: DELIMITED }];"],
  [fields, "repeated M a = 1;", `repeated M a = 1 [${DELIMITED}];`],
  [edition, "message A { M a = 1; }", `option ${DELIMITED}; message A { M a = 1; }`],
  [edition2024, `option ${DELIMITED}; message A { ${ONEOF} }`, `message A { ${ONEOF} }`],
  [values, "X = 1;", ""],
  [values, "X = 1;", "X = 2;"],
  [values, "reserved 2 to max;", "reserved 2 to 536870911;"],
  [methods, CALL, "rpc R(N) returns (N);"],
  [methods, CALL, "rpc R(stream M) returns (N);"],
  [methods, CALL, "rpc R(M) returns (stream N);"],
  [methods, SAFE_CALL, CALL],
  [fields3, "int32 a = 1;", "reserved 1;", "advises"],
  [fields3, "int32 a = 1;", "int32 b = 1;", "advises"],
  [values, "X = 1;", "Y = 1;", "advises"],
  [fields3, "M a = 1;", ONEOF, "passes"],
  [fields3, ONEOF, ONEOF.replace("oneof o", "oneof p"), "passes"],
  [fields, "", "option features.json_format = LEGACY_BEST_EFFORT;", "passes"],
  [asIs, fields2("required int32 a = 1;"), fields(REQUIRED), "passes"],
  [methods, CALL, SAFE_CALL, "passes"],
];

const SAFE = [
  [fields3, "", "int32 a = 1;"],
  [fields3, "int32 a = 1;", "optional int32 a = 1;"],
  [fields3, "int32 _a__b_1c = 1;", 'int32 _a__b_1c = 1 [json_name = "AB1c"];'],
  [fields3, "repeated int32 a = 1;", "repeated int32 a = 1 [packed = false];"],
  [fields3, "oneof o { M a = 1; }", ONEOF],
  [fields3, "reserved 2 to 5;", "reserved 4 to max, 2, 3;"],
  [fields2, 'optional string a = 1 [default = ""];', "optional string a = 1;"],
  [fields2, "optional E a = 1;", "optional E a = 1 [default = E0];"],
  [fields, "int32 a = 1;", "int32 a = 1 [features.field_presence = IMPLICIT];"],
  [fields, "string a = 1;", "string a = 1 [features.utf8_validation = NONE];"],
  [edition, "", "option features.enum_type = CLOSED;"],
  [edition, `message A { M a = 1 [${DELIMITED}]; }`, `option ${DELIMITED}; message A { M a = 1; }`],
  [(option) => edition(`${option} message A { E a = 1; bool b = 2; map<bool, M> c = 3; }`), "", `option ${DELIMITED};`],
  [edition2024, "message A {}", "local message A {}"],
  [asIs, fields3('int32 a = 1; reserved "b";'), fields("int32 a = 1; reserved b;")],
  [asIs, fields2("optional group MyG = 1 {}"), fields(`message MyG {} MyG myg = 1 [${DELIMITED}];`)],
  [values, "X = 1;", "option allow_alias = true; Y = 1; X = 1;"],
  [methods, "", CALL],
  [methods, CALL, "", "blocks"],
  [proto3, "message A {}", "", "blocks"],
  [fields2, "extensions 5; extend A { optional int32 x = 5; }", "extensions 5;", "blocks"],
  [fields3, "E a = 1;", "enum E { E0 = 0; } E a = 1;", "blocks"],
  [fields3, "int32 a = 1;", "uint32 a = 1;", "blocks"],
  [fields3, "int32 a = 1;", 'reserved 1; reserved "a";', "advises"],
  [values, "X = -1;", 'reserved -1; reserved "X";', "advises"],
];

const CASES = [...BREAKING, ...SAFE].map(([wrap, from, to, verdict], index) => {
  const isBreaking = index < BREAKING.length;
  // Each has a package of its own, so that one run of buf judges all.
  const [before, after] = [from, to].map((body) => wrap(body).replace(";", `; package p${index};`));
  return {
    name: `${index}.proto`,
    from,
    to,
    before,
    after,
    isBreaking,
    verdict: verdict ?? (isBreaking ? "blocks" : "passes"),
  };
});

let home, breaks;

beforeAll(() => {
  home = fs.mkdtempSync(path.join(os.tmpdir(), "constitution-test-"));
  for (const side of ["before", "after"]) {
    fs.mkdirSync(path.join(home, side));
    for (const each of CASES) fs.writeFileSync(path.join(home, side, each.name), each[side]);
  }
  const args = [BUF, "breaking", "--against", "../before", "--config", CONFIG, "--error-format", "json"];
  const env = { ...process.env, BUF_CACHE_DIR: path.join(home, "cache") };
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: path.join(home, "after"),
    env,
    encoding: "utf8",
  });
  expect(stdout, stderr).toMatch(/^\{/);
  breaks = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(breaks.filter(({ type }) => type === "COMPILE")).toEqual([]);
}, 60_000);

afterAll(() => fs.rmSync(home, { recursive: true, force: true }));

it.each(CASES)("$verdict where $from becomes $to", ({ name, before, after, isBreaking, verdict }) => {
  expect(
    breaks.some((each) => each.path === name),
    "buf's verdict",
  ).toBe(isBreaking);
  expect(compare({ [name]: before }, { [name]: after })).toMatchObject({ verdict, problems: [] });
});
