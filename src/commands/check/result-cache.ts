import type { Rulebook } from "../../engine/compile/rulebook.js";
import type { Project } from "../../source/project/project.js";
import { holds, type Reads } from "../../source/reads/reads.js";
import { deserializeReads, type SerializedReads, serializeReads } from "../../source/reads/serialize.js";
import type { Checked } from "./batches.js";
import type { FileResult } from "./check-file.js";

/** Results with their reads, as JSON. */
export interface Packed {
  /** The lists of IDs in `applied`, of which there are few. */
  applied: string[][];
  /** A file that no article judges has only its name, and a clean one no `rest`. */
  results: [name: string, applied?: number, rest?: Omit<FileResult, "name" | "applied">][];
  reads: SerializedReads;
}

const DOCUMENT = "results";
const NOTHING = { findings: [], fixed: [], problems: [], repeats: [], unread: [], exceptions: [], silenced: [] };

/** Gives the results for all files, and calls `check` only for those where something that was read for them has changed. */
export async function throughCache(
  rulebook: Rulebook,
  names: readonly string[],
  check: (names: readonly string[]) => Promise<Checked[]>,
): Promise<Checked[]> {
  const { project, digest } = rulebook;
  if (!project.cache) return check(names);
  const stored = project.cache.read(DOCUMENT) as (Packed & { digest: string }) | undefined;
  const [earlier, wanted] = [stored?.digest === digest ? unpack(stored, project) : [], new Set(names)];
  const known = new Map(
    earlier.filter(({ name, reads }) => wanted.has(name) && holds(reads)).map((each) => [each.name, each]),
  );

  const fresh = await check(names.filter((name) => !known.has(name)));
  for (const each of fresh) known.set(each.name, each);
  const all = names.flatMap((name) => known.get(name) ?? []);
  if (fresh.length > 0 || all.length < earlier.length || project.restamped > 0)
    project.cache.write(DOCUMENT, { digest, ...pack(all) });
  return all;
}

export function pack(checked: readonly Checked[]): Packed {
  const lists = new Map<string, number>();
  const results = checked.map(({ name: file, value }): Packed["results"][number] => {
    if (!value) return [file];
    const { name, applied, ...rest } = value;
    const key = JSON.stringify(applied);
    const index = lists.get(key) ?? lists.size;
    lists.set(key, index);
    const isClean = !rest.change && Object.values(rest).every((list) => !Array.isArray(list) || list.length === 0);
    return isClean ? [name, index] : [name, index, rest];
  });
  const applied = Array.from(lists.keys(), (key) => JSON.parse(key) as string[]);
  return { applied, results, reads: serializeReads(checked.map(({ reads }) => reads)) };
}

export function unpack({ applied, results, reads }: Packed, project: Project): Checked[] {
  const all = deserializeReads(reads, project.questionOf);
  return results.map(([name, list, rest = NOTHING], index) => ({
    name,
    value: list === undefined ? undefined : { name, applied: applied[list] ?? [], ...rest },
    reads: all[index] as Reads,
  }));
}
