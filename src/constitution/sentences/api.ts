import { quote } from "../../source/text/phrases.js";
import { type Clause, inWords, wordings } from "./clause.js";
import { ALL, MUST, NEVER } from "./vocabulary.js";

/** The API rules can fire only where there is a server that they read. */
const SERVER = [
  {
    name: "a server framework that the API rules read",
    packages: ["express", "fastify", "koa", "hono", "@nestjs/core", "next"],
  },
];

const rule = (use: string, reports: string, more: Partial<Clause> = {}, options?: unknown): Clause[] => [
  { keys: { use, options }, reports, grounds: SERVER, ...more },
];

const ROUTES = `${ALL}(?:(?:rest |http )?api |rest |http )?(?:(?:route|endpoint|url|resource) (?:paths?|names?|urls?)|routes?|endpoints?|urls?|(?<=api )paths?)`;
const BE = `(?:${MUST} )?(?:be|are|is|uses?)`;

/** Sentences for the bundled API rules. */
export const API = [
  ...wordings(
    [
      `${ROUTES} ${BE} nouns(?:,? \\(?(?:and )?(?:not|never|rather than) verbs\\)?)?`,
      `use nouns(?:,? (?:not|never) verbs,?)? (?:in|for) ${ROUTES}(?:,? (?:not|never) verbs)?`,
      `(?:no|${NEVER} use|avoid) verbs in ${ROUTES}`,
      `${ROUTES} ${NEVER} (?:contain|use|include) verbs`,
    ],
    () => rule("no-verbs-in-routes", "route paths that name an action"),
  ),
  ...wordings(
    [
      `${ROUTES} (?:${MUST} )?(?:(?:begins?|starts?) with|(?:be|are|is) (?:prefixed (?:with|by)|(?:versioned |served |mounted )?under)|lives? under) \`?(?<prefix>(?:/[\\w-]+)+/?)\\*{0,2}\`?`,
      `${ROUTES} (?:${MUST} )?(?:uses?|have|has) the \`?(?<prefix>(?:/[\\w-]+)+/?)\`? prefix`,
    ],
    ({ prefix = "" }) => rule("route-prefix", `API routes outside ${quote(prefix)}`, {}, { prefix: [prefix] }),
  ),
  ...wordings(
    [
      `${ALL}(?:(?:rest |http )?apis?|api (?:routes|endpoints)) ${BE} versioned(?: (?:in|via|by) (?:the )?(?:url|path|url path))?`,
    ],
    () => rule("require-api-version", "API routes with no version"),
  ),
  ...wordings([`${ROUTES} ${BE}(?: in)? (?:lowercase )?kebab[- ]case`, `use kebab[- ]case (?:for|in) ${ROUTES}`], () =>
    rule("kebab-case-paths", "route paths not in kebab-case"),
  ),
  ...wordings([`${ROUTES} ${BE} plural(?: nouns)?`, `use plural nouns for (?:${ROUTES}|resources|collections)`], () =>
    rule("plural-resources", "collections that are named in the singular"),
  ),
  ...wordings(
    [
      `${ALL}(?:list|collection) (?:endpoints?|routes?) (?:${MUST} )?(?:(?:be|are|is) paginated|(?:supports?|uses?|implements?) pagination)`,
      `pagination (?:is )?required (?:for|on) ${ALL}(?:list|collection) endpoints`,
    ],
    () => rule("require-pagination", "collection routes with no limit"),
  ),
  inWords(
    {
      needs: [
        /validat/i,
        /\b(?:inputs?|request bod(?:y|ies)|payloads?)\b/i,
        /\b(?:all|every|must|always|required|mandatory)\b|^validate/i,
      ],
      words:
        "validate validated validates validation input inputs request requests body bodies payload payloads user external incoming api endpoint endpoints route routes on before processing server server-side side sanitize sanitized sanitization",
    },
    () => rule("require-input-validation", "request bodies that are used with no check", { isPartial: true }),
  ),
  inWords(
    {
      needs: [/stack traces?|internal (?:errors?|details)/i, /\b(?:no|not|never)\b/i, /client|user|response/i],
      words:
        "no not never do stack trace traces internal error errors details messages or expose exposed leak leaked return returned send sent reveal include contain api client clients user users end response responses production",
    },
    () => rule("no-error-leak", "caught errors that are sent to the client", { isPartial: true }),
  ),
  ...wordings(
    [
      `${NEVER} (?:return|send|answer) (?:an? |http |status )*200(?: ok)? (?:for|with|on) (?:an? )?(?:errors?|failures?)(?: body| responses?)?`,
    ],
    () => rule("no-200-with-error", "error bodies that are sent with a 2xx status"),
  ),
];
