import type { Article, Constitution, Problem } from "../../constitution/article.js";
import { constitutionsBelow } from "../../constitution/locate.js";
import { readConstitution, readerIn } from "../../constitution/read.js";
import { foldersAbove, joinName } from "../../source/project/names.js";
import { membersOf, workspaceGlobs } from "../../source/project/packages.js";
import { Project } from "../../source/project/project.js";
import { append } from "../../source/text/groups.js";
import type { Compiled } from "./compiled.js";
import { relocated } from "./place.js";

/** What a workspace package's rulebook brings to the root's. */
interface Member {
  constitution: Constitution;
  project: Project;
  articles: readonly Compiled[];
}

/** The constitutions of a project's workspace packages. Where none are declared, no file is listed. */
export function packageConstitutions(
  project: Project,
  { sources }: Constitution,
): { folder: string; own: Constitution }[] {
  if (workspaceGlobs(project, "").length === 0) return [];
  const folders = new Set(project.derive(membersOf).map(({ folder }) => folder));
  return constitutionsBelow(project.files.names()).flatMap(([folder, name]) =>
    folders.has(folder) && !sources.has(project.pathOf(name))
      ? { folder, own: readConstitution(project.pathOf(name), readerIn(project)) }
      : [],
  );
}

/** Joins the articles of packages to the root's. In its folder, a package's override of an article stands in for that article. */
export function withPackages(
  own: readonly Compiled[],
  members: ReadonlyMap<string, Member>,
): { articles: Compiled[]; problems: Problem[] } {
  const replacedIn = new Map<string, string[]>();
  const adopted: Compiled[] = [];
  const problems: Problem[] = [];

  for (const [folder, { constitution, project, articles }] of members) {
    const twinOf = (id: string): Article | undefined => own.find(({ article }) => article.id === id)?.article;
    const isInherited = ({ file, fields }: Article): boolean =>
      [file, ...Object.values(fields).map((field) => field.file)].some((each) => constitution.sources.has(each));
    for (const id of constitution.dropped) {
      const twin = twinOf(id);
      if (twin && isInherited(twin)) append(replacedIn, id, folder);
    }
    for (const compiled of articles) {
      const { id, file, line, fields } = compiled.article;
      const twin = twinOf(id);
      // With no scope to read from another root, the same article covers the same files.
      if (twin?.file === file && twin.line === line && (!fields.scope || compiled.isFromPack)) continue;
      if (twin && !isInherited(twin)) {
        const message = `${id} is not enforced from the root, whose constitution has another article with that ID. Give it its own.`;
        problems.push({ file, line, message, blocking: false });
        continue;
      }
      if (twin) append(replacedIn, id, folder);
      const nameThere = (name: string): string | undefined =>
        name.startsWith(`${folder}/`) ? name.slice(folder.length + 1) : undefined;
      adopted.push({
        ...relocated(compiled, project, nameThere),
        folder,
        home: compiled.home && joinName(folder, compiled.home),
      });
    }
  }

  const kept = own.map((compiled): Compiled => {
    const folders = new Set(replacedIn.get(compiled.article.id));
    return folders.size > 0
      ? {
          ...compiled,
          inScope: (name) => !foldersAbove(name).some((folder) => folders.has(folder)) && compiled.inScope(name),
        }
      : compiled;
  });
  return { articles: [...kept, ...adopted], problems };
}
