import type { Schema } from "../../models/openapi/schema.js";

/** Letter case, spaces and the character set make no other media type. */
function plain(type: string): string {
  return type
    .toLowerCase()
    .replace(/\s|"/g, "")
    .replace(/;charset=[^;]*/, "");
}

function covers(range: string, type: string): boolean {
  const [bare = "", parameters] = range.split(";");
  if (parameters !== undefined) return range === type;
  return (
    bare === "*/*" ||
    bare === type.split(";")[0] ||
    (bare.endsWith("/*") && type.startsWith(bare.slice(0, -1))) ||
    (bare.includes("/*+") && type.split(";")[0]?.endsWith(bare.slice(bare.indexOf("+"))) === true)
  );
}

/** The schemas that now serve a media type: its own, that of the narrowest range over it, or those that it is a range over. */
export function heirsOf(
  type: string,
  schemas: ReadonlyMap<string, Schema>,
): { heirs: [string, Schema][]; isWhole: boolean } {
  const asked = plain(type);
  const all = Array.from(schemas, ([each, schema]): [string, Schema] => [plain(each), schema]);
  const [whole] = all
    .filter(([each]) => covers(each, asked))
    .sort(([a], [b]) => Number(b === asked) - Number(a === asked) || b.length - a.length);
  return whole
    ? { heirs: [whole], isWhole: true }
    : { heirs: all.filter(([each]) => covers(asked, each)), isWhole: false };
}

/** Whether numbers and strings look alike in it. */
export function isTextual(type: string): boolean {
  return /form-urlencoded|form-data|xml|^text\/(?:plain|csv)/i.test(type);
}
