import { spansOfText } from "../../../source/syntax/spans.js";
import { contains } from "../../../source/text/lines.js";
import { words } from "../../../source/text/phrases.js";

export interface UnreadFramework {
  name: string;
  /** The text that gives it away. */
  sign: string;
  /** Its endpoints are functions that a client calls. */
  hasNoPaths?: true;
}

/** Frameworks and hosts whose routes are not read, and whose module only a server's code imports. */
const MODULES = words(`
  @hapi/hapi restify elysia polka tsoa parse-server itty-router routing-controllers inversify-express-utils
  @adonisjs/core/services/router @feathersjs/feathers @loopback/rest @tsed/common @medusajs/framework/http
  @ts-rest/express @ts-rest/fastify @ts-rest/nest @netlify/functions @netlify/edge-functions @azure/functions
  @google-cloud/functions-framework @solidjs/start/server oak encore.dev/api`);

interface Unread extends Omit<UnreadFramework, "sign"> {
  /** A part of one of the file's specifiers. */
  from?: string;
  code: RegExp;
}

/** The same for those whose module has other uses, or that need no import, by the code that declares an endpoint. */
const STYLES: Unread[] = [
  { name: "Firebase", from: "firebase-functions", code: /\bon(?:Request|Call)\s*[(<]/g },
  { name: "oRPC", from: "@orpc/server", code: /\bos\s*\.|\bimplement\(/g, hasNoPaths: true },
  { name: "Convex", from: "_generated/server", code: /\b(?:query|mutation|action|httpAction)\(/g, hasNoPaths: true },
  {
    name: "TanStack Start",
    from: "-start",
    code: /\bcreateServerFn\b|\bcreate(?:Server|API)FileRoute\b/g,
    hasNoPaths: true,
  },
  { name: "TanStack Start", from: "@tanstack/", code: /\bserver:\s*\{[^{}]*\bhandlers:/g },
  { name: "Astro's `defineAction`", code: /["']astro:actions["'](?=[^]*\bdefineAction\()/g, hasNoPaths: true },
  { name: "SvelteKit's remote functions", from: "$app/server", code: /= (?:query|form|command)\(/g, hasNoPaths: true },
  { name: "An application of h3 alone", from: "h3", code: /\bcreate(?:App|Router)\(|\bnew H3\(/g },
  {
    name: "`node:http`",
    from: "http",
    code: /\bcreate(?:Secure)?Server\((?:(?:\w+|\{[^{}]*\}),)?\s*(?:async\b|function\b|\(|\w+ =>|(?:handle|on|request|listen)\w*\))/g,
  },
  { name: "AWS Lambda", from: "aws-lambda", code: /\b(?:APIGatewayProxy|ALB|LambdaFunctionURL)\w*/g },
  {
    name: "AWS Lambda",
    code: /(?:exports\.|export (?:const|async function) )\w*[hH]andler\b(?!.*ventHandler\()[^\n]*\bevent\b(?=[^]*\bstatusCode:)/g,
  },
  {
    name: "Cloudflare Pages",
    code: /export (?:const|(?:async )?function) onRequest(?:Get|Post|Put|Patch|Delete)\b|\bPagesFunction\b/g,
  },
  { name: "A Worker's `addEventListener`", code: /^addEventListener\(["']fetch["']/gm },
];

/** The same for those that make a route of a file by where it lies. */
const PLACES = new Map([
  ["Netlify", /(?:^|\/)netlify\/(?:edge-)?functions\//],
  ["Expo Router", /\+api\.[jt]s$/],
  ["SvelteKit outside `src/routes`", /\/\+server\.[jt]s$/],
]);

export function unreadFrameworkIn(text: string, specifiers: readonly string[]): UnreadFramework | undefined {
  const isWritten = (specifier: string): boolean => codeIn(text, new RegExp(`["']${specifier}["']`, "g")).length > 0;
  const imported =
    specifiers.find((each) => MODULES.has(each) && isWritten(each)) ?? homeOfDecorators(text, specifiers);
  if (imported !== undefined) return { name: imported, sign: imported };
  for (const { from, code, ...style } of STYLES) {
    const [sign] = from === undefined || specifiers.some((each) => each.includes(from)) ? codeIn(text, code) : [];
    if (sign !== undefined) return { ...style, sign: sign.slice(0, 40) };
  }
  return undefined;
}

export function unreadFrameworkAt(file: string): UnreadFramework | undefined {
  for (const [name, place] of PLACES) if (place.test(file)) return { name, sign: "export" };
  return undefined;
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
