import { ownManifests } from "../../models/dependencies.js";
import { baseOf, folderOf, foldersAbove, hasScript } from "../../source/project/names.js";
import { packageIn } from "../../source/project/packages.js";
import { Project } from "../../source/project/project.js";
import { readSource } from "../../source/project/source.js";
import { compilerOptionsFor } from "../../source/project/tsconfig.js";
import { groupBy } from "../../source/text/groups.js";
import { maskSecrets } from "../../engine/masking.js";
import { printable } from "../report/escaping.js";

const MOST_FOLDERS = 160;
const MOST_ROOT_FILES = 60;
const SAMPLED_FILES = 5;
const MOST_MANIFESTS = 15;
const MOST_SCRIPTS = 15;

/** A project's folders and dependencies, from which a model can take a scope. It holds no code. */
export function layoutOf(project: Project): string {
  const names = project.files
    .names()
    .filter((name) => !/^\.(?:specify|claude|cursor|codex|agents|changeset)\//.test(name));
  const below = new Map<string, number>();
  for (const name of names)
    for (const folder of foldersAbove(name)) below.set(folder, (below.get(folder) ?? 0) + (hasScript(name) ? 1 : 0.1));
  const own = groupBy(names, folderOf);

  // A folder is never lighter than one inside it, so the heaviest form a tree.
  const shown = [...below]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_FOLDERS)
    .map(([folder]) => folder)
    .sort();
  const folders = shown.flatMap((folder) => {
    const files = (own.get(folder) ?? []).map(baseOf);
    const step = folder === "" ? Math.ceil(files.length / MOST_ROOT_FILES) : Math.ceil(files.length / SAMPLED_FILES);
    const sample = files.filter((_, index) => index % step === 0);
    const hidden = [...below.keys()]
      .filter((each) => each !== "" && folderOf(each) === folder && !shown.includes(each))
      .map((each) => `${baseOf(each)}/`);
    const entries = [
      ...sample,
      ...(files.length > sample.length ? [`… ${files.length} files`] : []),
      ...hidden.slice(0, 2 * SAMPLED_FILES),
    ];
    return entries.length > 0 ? `- ${folder || "."}/: ${entries.join(", ")}` : [];
  });

  const manifests = project
    .derive(ownManifests)
    .slice(0, MOST_MANIFESTS)
    .flatMap((name) => {
      const { manifest } = packageIn(project, folderOf(name)) ?? {};
      // Anything but a plain range may be a URL, with a token in it.
      const listed = Object.entries({ ...manifest?.dependencies, ...manifest?.devDependencies }).map(
        ([dependency, range]) => (/^[\^~]?\d[\d.]*$/.test(range) ? `${dependency}@${range}` : dependency),
      );
      const aliases = Object.keys(compilerOptionsFor(project, name).paths ?? {}).slice(0, 2 * SAMPLED_FILES);
      const scripts = Object.entries(manifest?.scripts ?? {})
        .slice(0, MOST_SCRIPTS)
        .map(([script, command]) => `${script} (${/^[\w .-]*/.exec(command)?.[0].split(" ", 2).join(" ") ?? ""})`);
      const more = Object.entries({ Aliases: aliases, Scripts: scripts }).flatMap(([title, items]) =>
        items.length > 0 ? `. ${title}: ${items.join(", ")}` : [],
      );
      return `- ${name} (${manifest?.name ?? "no name"}): ${listed.join(", ") || "none"}${more.join("")}`;
    });
  const list = (lines: string[]): string => maskSecrets("layout.md", lines.map(printable).join("\n")) || "None.";
  const ignored = project.files.has(".gitignore")
    ? (readSource(project, ".gitignore")?.text.match(/^[^#\s!].*/gm) ?? []).slice(0, MOST_ROOT_FILES)
    : [];
  return [
    "## Layout",
    list([...folders, ...(ignored.length > 0 ? [`- Ignored by git: ${ignored.join(", ")}`] : [])]),
    "## Dependencies",
    list(manifests),
  ].join("\n\n");
}
