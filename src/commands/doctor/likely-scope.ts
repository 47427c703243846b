import { anyGlob } from "../../source/project/globs.js";
import { foldersAbove } from "../../source/project/names.js";

/** How deep a missing prefix is sought. */
const MAX_PREFIX_DEPTH = 3;

/** The glob that one which matches nothing was probably meant to be. */
export function likelyGlob(glob: string, names: readonly string[]): string | undefined {
  const [head = "", ...tail] = glob.split("/");
  const matchCount = (candidate: string): number => names.filter(anyGlob([candidate])).length;
  const anywhere = names.filter(anyGlob([`**/${glob}`]));
  const prefixes = new Set(
    anywhere.flatMap(foldersAbove).filter((folder) => folder !== "" && folder.split("/").length <= MAX_PREFIX_DEPTH),
  );
  const prefixed =
    head.includes("*") && tail.length === 0 ? [] : [...prefixes].slice(0, 200).map((prefix) => `${prefix}/${glob}`);
  const sameButForCase = names.find((name) => name.toLowerCase().startsWith(head.toLowerCase()))?.slice(0, head.length);
  const groups = [
    prefixed,
    [`**/${glob}`],
    sameButForCase ? [[sameButForCase, ...tail].join("/")] : [],
    tail.length > 1 || /^\w/.test(tail[0] ?? "") ? [tail.join("/")] : [],
    [glob.replace(/(?<!\*\*)\/\*\./, "/**/*."), glob.replace(/\.js(x?)$/, ".ts$1"), glob.replace(/\.ts(x?)$/, ".js$1")],
  ];
  for (const candidates of groups) {
    const [best] = candidates
      .map((candidate) => ({ candidate, count: matchCount(candidate) }))
      .sort((a, b) => b.count - a.count);
    if (best && best.count > 0) return best.candidate;
  }
  return undefined;
}
