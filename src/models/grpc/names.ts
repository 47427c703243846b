import type { Project } from "../../source/project/project.js";
import { FormatFault } from "../../source/project/format-fault.js";
import { sourceAt, Source } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
import { type Definition, isProto, protoOf } from "./proto.js";

/** The definitions of all `.proto` files that parse, by their full names. A project may hold several copies of one. */
function definitionsOf(project: Project): Map<string, Definition[]> {
  const all = project.files
    .names()
    .filter(isProto)
    .flatMap((name) => {
      try {
        return sourceAt(project, name)?.derive(protoOf).definitions ?? [];
      } catch (error) {
        if (error instanceof FormatFault) return [];
        throw error;
      }
    });
  return groupBy(all, ({ name }) => name);
}

/** The message or enum that a type's name means inside `holder`: the one in the innermost scope that the file can see. */
export function resolveType(source: Source, holder: Definition, written: string): Definition | undefined {
  const { definitions, imports } = source.derive(protoOf);
  const parts = holder.name.split(".");
  const names = written.startsWith(".")
    ? [written.slice(1)]
    : [...parts, ""].map((_, index) => [...parts.slice(0, parts.length - index), written].join("."));
  const isType = ({ kind }: Definition): boolean => kind !== "service";
  const own = names.map((name) => definitions.find((each) => each.name === name && isType(each)));
  // Most names are the file's own, and need no other file.
  if (own.slice(0, holder.kind === "service" ? 2 : 1).some(Boolean)) return own.find(Boolean);
  const others = names.map(
    (name) =>
      source.project
        .derive(definitionsOf)
        .get(name)
        ?.filter((each) => isType(each) && each.at.file !== source.name) ?? [],
  );
  const isImported = ({ at }: Definition): boolean => imports.some((path) => `/${at.file}`.endsWith(`/${path}`));
  // `import public` brings files that are not listed.
  return names.map((_, index) => own[index] ?? others[index]?.find(isImported)).find(Boolean) ?? others.flat()[0];
}
