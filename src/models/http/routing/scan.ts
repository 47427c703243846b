import { Source } from "../../../source/project/source.js";
import { capitalize } from "../../../source/text/casing.js";
import { METHODS, RARE_METHODS } from "../../../source/text/route-kinds.js";
import { specifiersIn } from "../../../source/text/specifiers.js";
import { STYLES } from "../endpoints/index.js";
import type { Framework } from "../frameworks/framework.js";
import { FRAMEWORKS } from "../frameworks/index.js";
import { type UnreadFramework, unreadFrameworkIn } from "./unread-frameworks.js";

/** Code calls a framework by its name, as in `express()`, `Fastify()` and `require("koa")()`. */
const spellingsOf = ({ name }: Framework): string => `${name}|${capitalize(name)}`;
const FRAMEWORK_NAMES = FRAMEWORKS.map(spellingsOf).join("|");
const STARTED_BY_NAME = FRAMEWORKS.filter((each) => each.routerKind?.("()", each.name) === "application");
const MAKES_APPLICATION = new RegExp(String.raw`\b(?:${STARTED_BY_NAME.map(spellingsOf).join("|")})(?:["']\))?\s*\(`);

const RARE_DECLARATION = String.raw`\.(?:${[...RARE_METHODS].join("|")})\(\s*["'\`]/[^\n"'\`]*.\s*,`;

/** Code that could declare a route, mount a router or make one. */
const ROUTING_CODE = new RegExp(
  [
    String.raw`\.(?:${[...METHODS].join("|")}|use|route|register|openapi\w*|on|onError|addHook|set\w+Handler|setGlobalPrefix|useGlobal\w+)\s*[(<]`,
    RARE_DECLARATION,
    String.raw`\b(?:${FRAMEWORK_NAMES}|\w*Hono|\w*Router|NestFactory\.create)\s*[(<]|\bextends\s+\w*(?:Hono|Router)\b`,
    String.raw`\]\s*\(|\b(?:init|setup|register|load|mount)\w*\s*\(`,
  ].join("|"),
);

/** The same in a file that imports no framework, where `cache.get(key)` and `client.post("/a", { … })` are far more common. */
const PLAIN_ROUTING = new RegExp(
  [
    // A declaration is a statement of its own, and a client's request is awaited or returned.
    String.raw`(?:^|[;{)])[ \t]*[\w$.]*(?<!client|axios|http|request)\.(?:get|post|put|patch|del|delete|all|use)\s*(?:<[^()]*>)?\(\s*(?:["'\`]/|\`\$\{[^}]*\}/)[^()\n,]*,\s*[^\s{)]`,
    RARE_DECLARATION,
    String.raw`\.route\(\s*[{"'\`]|\.(?:openapi|addHook|setErrorHandler)\s*\(`,
    String.raw`(?:\bapp|[rR]outer|[rR]outes|\bserver|\bfastify|\binstance)(?:\.(?:get|post|put|patch|del|delete|all|use|register)\s*[(<]|\[[^\]\n]+\]\()`,
  ].join("|"),
  "m",
);

/** A file that imports a framework only for the types of a request has none of these outside its specifiers. */
const NAMES_ROUTER = new RegExp(
  String.raw`(?<!["'/@-])\b(?:${FRAMEWORK_NAMES}|fp|Fastify(?:Instance|Plugin\w*)|\w*Hono|I?\w*Router|Application|createFactory)\b(?![-"'/])|\brequire\(`,
);

/** A declaration whose method or path is not written out, as in a helper that others call. */
const DECLARES_FOR_OTHERS =
  /\]\s*\(|\.(?:get|post|put|patch|del|delete|all|route)\s*\(\s*(?:[\w$.]+\s*,|`[^`]*\$\{|\{)/;

/** A call with something like a path among its arguments, which may be a helper's. */
const GIVES_PATH = /[(,:]\s*["'`]\/[\w:/.*{}$-]*["'`]\s*,|\b(?:path|url)\s*:\s*["'`]/;

const RESPONDING = /\b(?:res|response|reply|c)\s*\.(?:json|send|status|code|text)\(|\bctx\.body\s*=/;

const VIEW_FRAMEWORK = /^(?:react|vue|svelte|preact|solid-js)(?:$|-router|-dom)|^@angular\//;
/** What code calls the parts of an exchange that it is handed, and what it makes of a failure. */
const NAMES_EXCHANGE = /\b(?:req|request|res|reply|ctx|query|\w*Response)\b|\.stack\b/;

export const TOPICS = {
  "rate limit":
    /rate[-_ ]?limit|limiter|throttl|slow-?down|express-brute|@arcjet|(?:status(?:Code)?|code|throw|Exception)(?:\(| = |: )429\b/i,
  "request ID": /request[-_ ]?id|req[-_]?id|correlation|trace[-_]?id|pino-http|nestjs-pino|rtracer|@opentelemetry/i,
  "version header": /(?:api|accept)[-_]version|application\/vnd\./i,
  serving: /\bserve\s*\(|\.fetch\b(?!\()|\bhandle\s*\(|\.fire\s*\(/,
};

export type Topic = keyof typeof TOPICS;

/** What a script's text tells, with no parse. What is not so is left out, since most files have none of it. */
export interface Scan {
  hasFramework?: true;
  hasRouting?: true;
  mayRespond?: true;
  makesApplication?: true;
  /** Files that import it may declare routes through it. */
  mayBeHelper?: true;
  /** It loads a folder of routes that nothing imports. */
  loadsFolder?: true;
  /** It declares routes of its own, and gives other files nothing but those. */
  standsAlone?: true;
  /** It is only another name for one file's default export. */
  forwards?: true;
  /** The styles of endpoint whose signs it has or, once its place is known, that own it. */
  styles?: string[];
  unreadFramework?: UnreadFramework;
  topics?: Topic[];
}

export function scanText(text: string): Scan {
  const specifiers = specifiersIn(text);
  const framework = FRAMEWORKS.find(({ packages }) => specifiers.some((specifier) => packages.test(specifier)));
  const byImport =
    framework !== undefined &&
    (framework.sign?.test(text) ?? (NAMES_ROUTER.test(text) && (ROUTING_CODE.test(text) || text.includes("require("))));
  const signed = FRAMEWORKS.find(({ sign }) => sign?.test(text));
  const styles = STYLES.filter(({ signs }) => signs?.every((sign) => sign.test(text))).map(({ name }) => name);
  // A component's `router` is its own framework's.
  const isView = specifiers.some((specifier) => VIEW_FRAMEWORK.test(specifier));
  const hasRouting = byImport || (!isView && (signed !== undefined || PLAIN_ROUTING.test(text)));
  const topics = (Object.keys(TOPICS) as Topic[]).filter((topic) => speaksOf(text, TOPICS[topic]));
  const facts = {
    hasFramework: framework !== undefined,
    hasRouting,
    mayRespond: RESPONDING.test(text),
    makesApplication: byImport && MAKES_APPLICATION.test(text),
    mayBeHelper: hasRouting && DECLARES_FOR_OTHERS.test(text),
    loadsFolder: specifiers.some((specifier) => specifier.endsWith("autoload")),
    standsAlone: hasRouting && (signed ?? framework)?.standsAlone?.(text),
    styles: styles.length > 0 && styles,
    forwards: /^\s*export \{ default \} from ["'][^"']+["'];?\s*$/.test(text),
    unreadFramework: unreadFrameworkIn(text, specifiers),
    topics: topics.length > 0 && topics,
  };
  return Object.fromEntries(Object.entries(facts).filter(([, value]) => value));
}

/** Whether a match starts a word of the code: `loginLimiter` does, and `delimiter` or a comment does not. */
function speaksOf(text: string, pattern: RegExp): boolean {
  if (!pattern.test(text)) return false;
  return [...text.matchAll(new RegExp(pattern, `${pattern.flags}g`))].some(({ index }) => {
    const line =
      text
        .slice(Math.max(index - 200, 0), index + 2)
        .split("\n")
        .at(-1) ?? "";
    const isInWord = /(?:[a-zA-Z][a-z].|[A-Z]{2}[^a-z])$/.test(line);
    return !isInWord && !/^\s*\/?\*|(?:^|\s)\/\//.test(line);
  });
}

/** Whether a file is a component that shows no sign of a server, which its own text can tell with no look at the project. */
export function isOnlyComponent({ name, text }: Source): boolean {
  const hasMarkup = name.endsWith("sx") && /<\/|\/>/.test(text);
  return hasMarkup && !NAMES_EXCHANGE.test(text) && Object.keys(scanText(text)).every((fact) => fact === "topics");
}

/** Whether the text of a function or class is worth running, though nothing was seen to call it. */
export function mayDeclareRoutes(text: string, isSeed: boolean): boolean {
  return (isSeed && ROUTING_CODE.test(text)) || GIVES_PATH.test(text);
}
