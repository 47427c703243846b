import path from "node:path";
import { isVendored } from "../../source/project/foreign-code.js";
import { expandsTooFar, globFor } from "../../source/project/globs.js";
import { foldersAbove, joinName } from "../../source/project/names.js";
import { membersOf } from "../../source/project/packages.js";
import type { Project } from "../../source/project/project.js";
import { fitsRole } from "../../source/project/roles.js";
import { readSource } from "../../source/project/source.js";
import { LINE_BREAK } from "../../source/text/lines.js";
import { splitGlobs } from "../glob-list.js";

/** The globs of the files that some prose speaks for. Without any, it speaks for all. */
export type GuideScope = readonly string[] | undefined;

const OF_PROJECT =
  /^(?:\.github\/|docs\/|\.claude\/)?(?:CONTRIBUTING|AGENTS|CLAUDE|GEMINI|copilot-instructions|STYLE(?:[-_]?GUIDE)?|cod(?:e|ing)[-_](?:conventions|standards|guidelines|style)|CONVENTIONS)\.md$|^\.(?:cursor|windsurf)rules$|^(?:\.specify\/memory\/|docs\/)constitution\.md$/i;
/** Each gives the folder that it stands for. */
const OF_FOLDER = /^(?!\.)(.+?)\/(?:\.claude\/)?(?:(?:AGENTS|CLAUDE|GEMINI)\.md|\.cursorrules)$/;
const RULE = /^(?:(.+?)\/)?\.(?:(?:cursor|claude)\/rules\/.+\.mdc?|github\/instructions\/.+\.instructions\.md)$/;

/** A guide that is not read, and why. */
interface LeftOut {
  name: string;
  why: "it is about another project's code" | "it names no files, and does not always apply";
}

/** The files in which a project keeps its rules as prose, those for all of it first. */
export function findGuides(project: Project): { names: string[]; leftOut: LeftOut[] } {
  const all = project.files.names();
  const local = all.filter((name) => !OF_PROJECT.test(name) && (OF_FOLDER.test(name) || RULE.test(name)));
  const leftOut = local.flatMap((name): LeftOut | [] => {
    if (isOfCopy(name, project)) return { name, why: "it is about another project's code" };
    const head = headOf(name, project);
    const isOnRequest = name.includes(".cursor/") && !isAlways(head) && globsIn(head).length === 0;
    return isOnRequest ? { name, why: "it names no files, and does not always apply" } : [];
  });
  // Teams have git ignore these too, and still go by them.
  const usual = [".specify/memory/constitution.md", "AGENTS.md", "CLAUDE.md"].filter((name) => project.files.has(name));
  const kept = local.filter((name) => !leftOut.some((each) => each.name === name));
  return { names: [...new Set([...usual, ...all.filter((name) => OF_PROJECT.test(name)), ...kept])], leftOut };
}

/** A guide speaks for its folder, and an agent's rule for the globs in its front matter. */
export function scopeOfGuide(name: string, project: Project): GuideScope {
  const rule = RULE.exec(name);
  const folder = (rule ?? OF_FOLDER.exec(name))?.[1] ?? "";
  // With no guide above it, one in `docs` is the project's own.
  if (OF_PROJECT.test(name) && !["AGENTS.md", "CLAUDE.md"].some((each) => project.files.has(each))) return undefined;
  const head = rule ? headOf(name, project) : "";
  const globs = (isAlways(head) ? [] : globsIn(head)).map((glob) =>
    glob
      .replace(/^(!?)(?=[^/]*$)/, "$1**/")
      .replace(/^(!?)(.*)/, (_, not: string, rest: string) => not + joinName(globFor(folder), rest)),
  );
  if (globs.length > 0 && !globs.some((glob) => /^(?:\*\*\/)?\*+$/.test(glob))) return globs;
  return folder === "" ? undefined : [`${globFor(folder)}/`];
}

/** A guide, and the prose that it brings in with `@path`, which speaks for the same files unless it is a guide itself. */
export function withImported(name: string, project: Project): Map<string, GuideScope> {
  const found = new Map([[name, scopeOfGuide(name, project)]]);
  for (const [importer, scope] of found) {
    const prose = (readSource(project, importer)?.text ?? "").replace(
      /^ *(`{3,}|~{3,})[^]*?^ *\1|`[^`\n]*`|<!--[^]*?-->/gm,
      "",
    );
    for (const [written] of prose.matchAll(/(?<=(?:^|[\s(*])@)[^\s()*@]+\.mdc?\b/g)) {
      const imported = [path.posix.join(importer, "..", written), path.posix.join(".", written)].find(
        (each) => !each.startsWith("../") && project.files.has(each),
      );
      if (imported === undefined || found.has(imported)) continue;
      found.set(imported, scopeOfGuide(imported, project) ?? (OF_PROJECT.test(imported) ? undefined : scope));
    }
  }
  return found;
}

/** What two guides that hold the same prose speak for. */
export function joinedScope(a: GuideScope, b: GuideScope): GuideScope {
  return a && b && [...new Set([...a, ...b])];
}

function headOf(name: string, project: Project): string {
  const text = readSource(project, name)?.text.replace(LINE_BREAK, "\n") ?? "";
  return /^\s*---[ \t]*\n([^]*?)\n---/.exec(text)?.[1] ?? "";
}

function isAlways(head: string): boolean {
  return /^alwaysApply: *true/m.test(head);
}

/** Cursor writes `globs: *.ts,*.tsx`, which is no YAML. */
function globsIn(head: string): string[] {
  const [, value = ""] = /^(?:globs|paths|applyTo):(.*(?:\n[ \t-].*)*)/m.exec(head) ?? [];
  const list = value
    .replace(/\s#.*/g, "")
    .replace(/^\s*- /gm, "")
    .trim()
    .replace(/^\[([^]*)\]$/, "$1");
  return splitGlobs(list.replace(/["']/g, "")).filter((glob) => glob !== "null" && !expandsTooFar(glob));
}

/** Vendored code, a template, an installed skill, or a whole repository that was copied in beside the workspace. */
function isOfCopy(name: string, project: Project): boolean {
  const has = (folder: string, ...files: string[]): boolean =>
    files.some((file) => project.files.has(`${folder}/${file}`));
  const isRepository = (folder: string): boolean =>
    has(folder, "LICENSE", "LICENSE.md", "LICENSE.txt") &&
    has(folder, "package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "CONTRIBUTING.md") &&
    !project.derive(membersOf).some((member) => member.folder === folder);
  return (
    isVendored(project, name) ||
    fitsRole(name, "sample") ||
    fitsRole(name, "fixture") ||
    /(?:^|\/)\.\w+\/skills\//.test(name) ||
    foldersAbove(name).some((folder) => folder !== "" && isRepository(folder))
  );
}
