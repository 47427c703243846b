import type { Article } from "../../constitution/article.js";
import { anyGlob } from "../../source/project/globs.js";
import { foldersAbove } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";

/** How deep a missing prefix is sought. */
const MAX_PREFIX_DEPTH = 3;

/** The glob that one which matches nothing was probably meant to be. */
function likelyGlob(glob: string, names: readonly string[]): string | undefined {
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

/** What is wrong with a scope that takes `covered` files, where all or a part of it takes none. */
export function faultsOfScope(
  { fields: { scope } }: Article,
  covered: number,
  project: Project,
): { message: string; isDead: boolean }[] {
  const names = project.files.names();
  const globs = scope?.value ?? [];
  const dead = globs.filter((glob) => !glob.startsWith("!") && !names.some(anyGlob([glob])));
  const mended = globs.map((glob) => (dead.includes(glob) ? (likelyGlob(glob, names) ?? glob) : glob));
  const edit = mended.some((glob, index) => glob !== globs[index])
    ? `Write \`scope: "${mended.join(", ")}"\`.`
    : undefined;
  if (covered > 0) return edit ? [{ message: `Part of its scope matches no file. ${edit}`, isDead: false }] : [];
  const otherwise = !scope
    ? "The default is JavaScript and TypeScript, so give it a `scope`."
    : dead.length === 0
      ? "What it takes is excluded, or cannot be read by this matcher."
      : "A scope is a list of globs, such as `src/**`.";
  return [{ message: `Its scope matches no file. ${edit ?? otherwise}`, isDead: true }];
}
