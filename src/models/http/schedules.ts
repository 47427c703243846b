import { jsonAt } from "../../source/project/json.js";
import { foldersAbove, joinName } from "../../source/project/names.js";
import { Source } from "../../source/project/source.js";

/** Whether the `vercel.json` above a file has a scheduler call a path. */
export function isScheduled({ project, name }: Source, path: string): boolean {
  return foldersAbove(name).some((folder) => {
    const { crons } = (jsonAt(project, joinName(folder, "vercel.json")) ?? {}) as { crons?: unknown };
    return (
      Array.isArray(crons) &&
      crons.some((cron: { path?: unknown } | null) => String(cron?.path).replace(/\?.*/, "") === path)
    );
  });
}
