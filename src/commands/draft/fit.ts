import type { Article } from "../../constitution/article.js";
import { readFields } from "../../constitution/fields.js";
import { scopeFilter } from "../../source/project/globs.js";
import type { Project } from "../../source/project/project.js";
import type { Proposed } from "./reply.js";

/** A draft may narrow the scope that a team gave an article, and mend one that has a dead glob. It may not widen it. */
export function fitted(draft: Proposed, { fields }: Article, project: Project, isInPlace: boolean): Proposed {
  const given = globsOf(draft);
  if (!given) return draft;
  const [theirs, drafted] = [fields.scope?.value, given.scope];
  const [before, after] = [new Set(filesIn(theirs ?? [], project)), filesIn(drafted ?? [], project)];
  const isNarrower = after.length < before.size && after.every((name) => before.has(name));
  const isNew = drafted && (!theirs || isNarrower || theirs.some((glob) => filesIn([glob], project).length === 0));
  const exclude = [...(fields.exclude?.value ?? []), ...(given.exclude ?? [])];
  const keys = {
    ...draft.keys,
    scope: isNew ? drafted : isInPlace ? undefined : theirs,
    exclude: (given.exclude ?? (!isInPlace && fields.exclude)) ? [...new Set(exclude)] : undefined,
  };
  return { ...draft, keys: Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)) };
}

/** A draft held to the files that its guide speaks for. Nothing if its own scope cannot be narrowed to those. */
export function confined(draft: Proposed, guide: readonly string[], project: Project): Proposed | undefined {
  const { scope: drafted } = globsOf(draft) ?? {};
  const isReached = scopeFilter(guide, [], "**");
  const [folder, other] = guide;
  const below = (glob: string): string =>
    folder?.endsWith("/") && other === undefined && glob.startsWith("**/") ? folder + glob : glob;
  const scope = drafted?.map(below) ?? [...guide];
  const files = filesIn(scope, project);
  if (files.every(isReached)) return { ...draft, keys: { ...draft.keys, scope } };
  const own = new Set(files);
  return filesIn(guide, project).every((name) => own.has(name))
    ? { ...draft, keys: { ...draft.keys, scope: guide } }
    : undefined;
}

/** Nothing if they are malformed, which compiling will tell. */
function globsOf({ keys }: Proposed): { scope: string[] | undefined; exclude: string[] | undefined } | undefined {
  const { fields, faults } = readFields(
    ["scope", "exclude"].flatMap((key) => (key in keys ? { key, value: keys[key], file: "", line: 1 } : [])),
  );
  return faults.length > 0 ? undefined : { scope: fields.scope?.value, exclude: fields.exclude?.value };
}

function filesIn(globs: readonly string[], project: Project): string[] {
  return project.files.names().filter(scopeFilter(globs, [], "**"));
}
