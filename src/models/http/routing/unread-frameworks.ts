import { foldersAbove, joinName } from "../../../source/project/names.js";
import { dependenciesAt } from "../../../source/project/packages.js";
import type { Project } from "../../../source/project/project.js";
import { spansOfText } from "../../../source/syntax/spans.js";
import { contains } from "../../../source/text/lines.js";
import { words } from "../../../source/text/phrases.js";
import { FRAMEWORKS } from "../frameworks/index.js";

/** Frameworks and hosts whose routes are not read, by the module that declares them. */
const MODULES = words(`
  @hapi/hapi restify elysia h3 polka tsoa parse-server itty-router routing-controllers inversify-express-utils
  @adonisjs/core/services/router @feathersjs/feathers @loopback/rest @tsed/common @medusajs/framework/http
  @ts-rest/express @ts-rest/fastify @ts-rest/nest @vercel/node @netlify/functions @azure/functions`);

/** It makes an endpoint of each export of a file, or of the one function that it opens. */
const SERVER_DIRECTIVE = /(?<=^\s*|\{\s*)(["'])use server\1(?=\s*;|\s*$)/gm;

/** The same for those that clients import too, or that need no import, by the word that only a server's code has. */
const WORDS: Record<string, string> = {
  initTRPC: "tRPC",
  defineEventHandler: "Nitro",
  APIRoute: "Astro",
  ActionFunctionArgs: "Remix or React Router",
  createServerFn: "TanStack Start",
};
/** A runtime's server that is handed an application's `fetch` declares nothing itself. */
const WORD = new RegExp(String.raw`\b(?:${Object.keys(WORDS).join("|")}|(?:Bun|Deno)\.serve(?![^]*\.fetch\b))\b`, "g");

export interface UnreadFramework {
  name: string;
  /** The text that gives it away. */
  sign: string;
  /** Its endpoints are functions that a client calls. */
  hasNoPaths?: true;
}

export function unreadFrameworkIn(text: string, specifiers: readonly string[]): UnreadFramework | undefined {
  const isWritten = (specifier: string): boolean => codeIn(text, new RegExp(`["']${specifier}["']`, "g")).length > 0;
  const imported =
    specifiers.find((each) => MODULES.has(each) && isWritten(each)) ?? homeOfDecorators(text, specifiers);
  // A project may have a type of its own by so plain a name.
  const sign = imported ?? codeIn(text, WORD).find((word) => word !== "APIRoute" || specifiers.includes("astro"));
  if (sign !== undefined)
    return { name: imported ?? WORDS[sign] ?? sign, sign, ...(sign === "initTRPC" && { hasNoPaths: true }) };
  const [directive] = text.includes("use server") ? codeIn(text, SERVER_DIRECTIVE) : [];
  return directive === undefined ? undefined : { name: '`"use server"`', sign: directive, hasNoPaths: true };
}

/** The matches outside comments. */
function codeIn(text: string, pattern: RegExp): string[] {
  const matches = [...text.matchAll(pattern)];
  const comments = matches.length > 0 ? spansOfText(".ts", text).comments : [];
  return matches
    .filter(({ index }) => !comments.some(({ range }) => contains(range, [index, index + 1])))
    .map(([match]) => match);
}

/** Where a `@Get` or a `@Post` comes from, in a file that has nothing of NestJS. */
function homeOfDecorators(text: string, specifiers: readonly string[]): string | undefined {
  if (!/^\s*@(?:Get|Post)\(/m.test(text) || specifiers.some((each) => each.startsWith("@nestjs/"))) return undefined;
  return /import\s*\{[^}]*\b(?:Get|Post)\b[^}]*\}\s*from\s*["']([^"']+)/.exec(text)?.[1];
}

/** The same for those that make a route of a file by where it lies. */
export function unreadFrameworkAt(project: Project, file: string): UnreadFramework | undefined {
  if (/\/\+server\.[jt]s$/.test(file)) return { name: "SvelteKit", sign: "export" };
  return isVercelFunction(project, file) ? { name: "Vercel's `api` folder", sign: "export" } : undefined;
}

/** Where a package has a framework, its `api` folder holds that one's code. */
function isVercelFunction(project: Project, file: string): boolean {
  if (!`/${file}`.includes("/api/") || file.includes("/_")) return false;
  const root = foldersAbove(file).find((folder) => file.startsWith(joinName(folder, "api/")));
  const has = (base: string): boolean => root !== undefined && project.files.has(joinName(root, base));
  if (!has("vercel.json") && !has("package.json")) return false;
  const dependencies = [...dependenciesAt(project, file)];
  return (
    (has("vercel.json") || dependencies.includes("vercel") || dependencies.includes("@vercel/node")) &&
    !dependencies.some((name) => FRAMEWORKS.some((each) => "onCall" in each && each.packages.test(name)))
  );
}
