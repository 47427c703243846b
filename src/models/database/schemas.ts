import { oncePer } from "../../package.js";
import { isScript } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { isTest } from "../../source/project/roles.js";
import { readSource, type Source, sourceAt } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import type { ClassValue } from "../values/value.js";
import type { Orm, Table } from "./table.js";

const holdsMark = summary("marks", (project, question): boolean => {
  const [name = "", ...marks] = question.split("\n");
  const text = readSource(project, name)?.text ?? "";
  return marks.some((mark) => text.includes(mark));
});

const markedFiles = summary("marked files", (project, marks): string[] =>
  project.files.names().filter((name) => isScript(name) && !isTest(name) && holdsMark(project, `${name}\n${marks}`)),
);

const prismaFiles = summary("prisma files", ({ files }) =>
  files.names().filter((name) => name.endsWith(".prisma") && !isTest(name)),
);

/** The project's scripts whose text holds any of these. It reads them all, so ask only when the answer is needed. */
export function sourcesWith(project: Project, marks: readonly string[]): Source[] {
  return markedFiles(project, marks.join("\n")).flatMap((name) => sourceAt(project, name) ?? []);
}

/** The files that may define a library's tables. One with no marks has files of its own. */
export function schemasOf(project: Project, { marks }: Orm): Source[] {
  return marks.length > 0
    ? sourcesWith(project, marks)
    : prismaFiles(project).flatMap((name) => sourceAt(project, name) ?? []);
}

/** The table with a name. Where several parts of a project have one, it is that of the schema nearest to a file. */
export function tableNamed(name: string, orm: Orm, near: Source): Table | undefined {
  const folders = near.name.split("/");
  const closeness = (schema: Source): number =>
    [...schema.name.split("/"), ""].findIndex((each, at) => each !== folders[at]);
  const found = near.project.deriveFrom(name.toLowerCase(), finderFor(orm));
  return found.toSorted((a, b) => closeness(b.schema) - closeness(a.schema))[0]?.table;
}

const finderFor = oncePer(
  (orm: Orm) => (project: Project, name: string) =>
    schemasOf(project, orm)
      .filter(({ text }) => text.toLowerCase().includes(name))
      .flatMap((schema) => tablesIn(schema, orm).map((table) => ({ schema, table })))
      .filter(({ table }) => table.name.toLowerCase() === name),
);

export function tablesIn(schema: Source, orm: Orm): Table[] {
  return isScript(schema.name) && !schema.parses ? [] : schema.derive(orm.tablesIn);
}

/** The table of a class, as it was read once for its file. */
export function declaredTableOf({ node, frame }: ClassValue, orm: Orm): Table | undefined {
  return tablesIn(frame.source, orm).find(({ name }) => name === node.id?.name);
}
