import { Rulebook } from "../../engine/compile/rulebook.js";
import { digestOf } from "../../source/project/cache-folder.js";
import { loadInstalled } from "../../source/project/installed.js";
import { Project } from "../../source/project/project.js";
import { isUnchanged, outsideOf } from "../../source/project/summaries.js";
import { settledStampOf } from "../../source/project/watch.js";
import type { FileResult } from "./check-file.js";

interface Stored {
  /** The constitution, and what else every result depends on. */
  basis: string;
  /** Every file's stamp and the digest of its contents, so that an unchanged one is not read. */
  files: [name: string, stamp: string, digest: string][];
  /** A digest of all files together, and the ignored ones that were looked at. */
  world: string;
  outside: [name: string, stamp: string][];
  /** The lists of IDs in `applied`, of which there are few. */
  applied: string[][];
  results: [name: string, applied: number, isLocal: boolean, rest?: Omit<FileResult, "name" | "applied">][];
}

const NOTHING = { findings: [], fixed: [], problems: [], repeats: [], unread: [] };

/**
 * Gives the results for all files, and calls `check` only for those that it does not know. A clean file whose articles look
 * at no other is known until it changes. Any other result is known until any file changes.
 */
export async function throughCache(
  rulebook: Rulebook,
  names: readonly string[],
  check: (names: readonly string[]) => Promise<FileResult[]>,
): Promise<FileResult[]> {
  const { project, texts, suggests, enforced } = rulebook;
  const { cache, files } = project;
  // Another plugin's rule may read anything, and changes with its package.
  const isOpaque = enforced.some(
    ({ article: { fields } }) =>
      fields.use && !rulebook.catalog.has(fields.use.value) && fields.use.value.includes("/"),
  );
  if (!cache || isOpaque) return check(names);

  const document = `results-${files.kind}`;
  const read = cache.read(document) as Stored | undefined;
  const old = new Map(read?.files.map(([name, stamp, digest]) => [name, { stamp, digest }]));
  const current = files.names().map((name): Stored["files"][number] => {
    const [stamp, known] = [files.stampOf(name), old.get(name)];
    return [name, stamp ?? "", known && known.stamp === stamp ? known.digest : digestOfFile(project, name)];
  });
  const digests = new Map(current.map(([name, , digest]) => [name, digest]));
  const world = digestOf([...digests].join("\0"), files.ignored().join("\0"));
  const attributes = current
    .filter(([name]) => name.endsWith(".gitattributes"))
    .map(([name, , digest]) => name + digest);
  const states = rulebook.articles.map(({ state }) => state);
  const basis = digestOf(JSON.stringify([[...texts], states, suggests, attributes, hostVersionOf(rulebook)]));
  const stored = read?.basis === basis ? read : undefined;
  const isSameWorld = stored?.world === world && isUnchanged(project, stored.outside);

  const known = new Map<string, FileResult>();
  for (const [name, applied, isLocal, rest = NOTHING] of stored?.results ?? []) {
    if (isSameWorld || (isLocal && old.get(name)?.digest === digests.get(name)))
      known.set(name, { name, applied: stored?.applied[applied] ?? [], ...rest });
  }
  const checked = isSameWorld ? [] : await check(names.filter((name) => !known.has(name)));
  for (const result of checked) known.set(result.name, result);
  const results = names.flatMap((name) => known.get(name) ?? []);

  const isRestamped = current.some(([name, stamp]) => old.get(name)?.stamp !== stamp);
  // What could not be checked may be a matter of time or of access, and a file may have changed since its digest was taken.
  const isSettled = (): boolean =>
    !checked.some(({ findings }) =>
      findings.some(({ unchecked, message }) => unchecked && !message.includes("does not parse")),
    ) &&
    current.every(
      ([name, stamp, digest]) =>
        files.kind === "git" ||
        settledStampOf(project.pathOf(name)) === stamp ||
        digestOfFile(project, name) === digest,
    );
  if ((!isSameWorld || isRestamped) && isSettled()) {
    const outside = isSameWorld ? stored.outside : outsideOf(project);
    cache.write(document, { basis, files: current, world, outside, ...packed(rulebook, results) } satisfies Stored);
  }
  return results;
}

function packed(rulebook: Rulebook, results: readonly FileResult[]): Pick<Stored, "applied" | "results"> {
  const lists = new Map<string, number>();
  const rows = results.map(({ name, applied, ...rest }): Stored["results"][number] => {
    const key = JSON.stringify(applied);
    const index = lists.get(key) ?? lists.size;
    lists.set(key, index);
    const isClean = Object.values(rest).every((list) => !Array.isArray(list) || list.length === 0);
    return isClean
      ? [name, index, !rulebook.covering(name).some(({ matcher }) => matcher.crossFile)]
      : [name, index, false, rest];
  });
  return { applied: Array.from(lists.keys(), (key) => JSON.parse(key) as string[]), results: rows };
}

function digestOfFile({ files }: Project, name: string): string {
  try {
    return digestOf(files.read(name));
  } catch {
    return "unreadable";
  }
}

/** ESLint's own rules change with it. */
function hostVersionOf({ enforced, catalog, project }: Rulebook): unknown {
  const usesCore = enforced.some(({ article: { fields } }) =>
    fields.use ? !catalog.has(fields.use.value) : fields.check,
  );
  return usesCore && (loadInstalled(project.root, "eslint/package.json") as { version?: string } | undefined)?.version;
}
