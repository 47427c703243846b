import { lazy } from "../../package.js";
import { wordsOf } from "../../source/text/casing.js";
import { enumerate, words } from "../../source/text/phrases.js";
import { type KindSettings, ROUTE_KINDS, type RouteKind } from "../../source/text/route-kinds.js";
import type { Handler, Route } from "./model.js";
import { isVerb } from "./paths.js";
import { isListed } from "./route-globs.js";

/** What a route's code or document shows of who calls it. */
export interface Clues {
  /** The names of headers, variables and functions that it uses. */
  names: readonly string[];
  packages: readonly string[];
  /** The fields that it reads from the query. */
  query: readonly string[];
  /** It answers with markup or a redirect, and with no data. */
  isPage: boolean;
  /** The names that its router's own middleware uses. */
  guardNames?: readonly string[];
  /** A scheduler's config lists its path. */
  isScheduled: boolean;
}

type Path = Pick<Route, "method" | "segments">;

interface Evidence {
  kind: RouteKind;
  /** Headers, secrets and functions that only this kind of route has a use for. */
  names?: RegExp;
  packages?: RegExp;
  /** Where a path's wording is the only evidence. */
  path?(route: Path, clues: () => Clues): boolean;
  clues?(clues: Clues, route: Path): boolean;
}

const SCHEDULERS_PROOF =
  /^(?:\w*CRON_(?:SECRET|KEY|TOKEN|API_KEY)|upstash-signature|x-(?:vercel-cron|appengine-cron|cloudtasks-|cloudscheduler|aws-sqsd-).*|verify(?:Qstash|Cron|Vercel)\w*|withCron\w*)$/i;

/** The first that fits decides. A queue signs its requests too, so jobs come before webhooks. */
const EVIDENCE: Evidence[] = [
  {
    kind: "rpc",
    names: /^jsonrpc$/,
    packages:
      /^(?:@trpc\/server|@orpc\/server|@connectrpc\/|twirp|jayson|json-rpc-2\.0|@modelcontextprotocol\/|mcp-handler|graphql-(?:yoga|http)|express-graphql|@apollo\/server)/,
    path: (route) =>
      has(route, /^(?:[gtox]?rpc|(?:json|xml)-?rpc|twirp|graphi?ql|gql|mcp|(?:web|cal|card)?dav)$/) ||
      namesProcedure(route),
  },
  {
    kind: "job",
    names: SCHEDULERS_PROOF,
    packages: /^(?:@upstash\/(?:workflow|qstash)\/\w+|inngest\/\w+|quirrel|@trigger\.dev\/nextjs)/,
    path: (route) => has(route, /^(?:crons?|cron-?jobs?)$|^cron[-.]|-cron$/) || liesBelow(route, /^(?:jobs|queues?)$/),
    clues: ({ isScheduled, guardNames = [] }) => isScheduled || guardNames.some((name) => SCHEDULERS_PROOF.test(name)),
  },
  {
    kind: "webhook",
    names:
      /^(?:[a-z\d-]+-(?:signature|hmac)(?:-[\w-]+)?|x-(?:github|gitlab|gitea|shopify)-(?:event|topic|token)|x-telegram-bot-api-secret-token|x-amz-sns-message-type|hub\.challenge|constructEvent\w*|(?:verify|validate)\w*Webhook(?:Signature|Request|Event)?)$/i,
    packages: /^(?:svix|standardwebhooks|@octokit\/webhooks)/,
    path: receivesEvents,
  },
  {
    kind: "callback",
    names: /^(?:SAMLResponse|SAMLRequest|RelayState|grant_type|code_verifier)$/,
    packages:
      /^(?:@boxyhq\/saml-jackson|@node-saml\/|samlify|oidc-provider|(?:@node-oauth\/)?oauth2-server|oauth2orize)/,
    path: (route) =>
      has(route, /(?:^|[-._])callbacks?$|^acs$|^scim$/) ||
      // A library for signing in is handed all that lies below.
      (endsIn(route, /^auth$/) && route.segments.at(-1)?.text.startsWith("*") === true) ||
      (has(route, /^(?:oauth2?|oidc|openid|saml2?|sso)$/) && endsIn(route, PROTOCOL_STEP)),
    clues: ({ query, names }, { method }) =>
      (query.includes("code") && query.includes("state")) ||
      (method === "GET" &&
        names.includes("code") &&
        names.some((name) => /oauth/i.test(name)) &&
        (names.includes("state") || query.includes("code"))),
  },
  {
    kind: "link",
    path: (route, clues) =>
      route.segments.some(({ text }) => FEED.test(text)) ||
      (has(route, LINK_WORD) &&
        (carriesToken(route, clues) ||
          (route.method === "GET" && lastWordsOf(route).some((word) => CLICKED.test(word))))),
    clues: ({ names, query }) =>
      query.some((field) => /^(?:signature|sig)$/.test(field)) ||
      // A token that is decoded, and that no header could replace, was signed for this one URL.
      (query.some((field) => /^(?:token|jwt)$/.test(field)) &&
        names.some((name) => SIGNED_TOKEN.test(name) || readsLinkToken(name)) &&
        !names.some((name) => /^authorization$/i.test(name))) ||
      (query.some((field) => TOKEN.test(field)) &&
        names.some((name) => /^(?:verify|check|validate)\w*Sign(?:ature|edUrl)$/i.test(name))),
  },
  {
    kind: "page",
    // `GET /users/:id/edit` is how a form is asked for, whatever it is sent as.
    clues: ({ isPage }, route) =>
      (isPage && /^(?:GET|POST|ALL)$/.test(route.method)) || (route.method === "GET" && has(route, /^edit$/)),
  },
];

const FOLDERS: Partial<Record<RouteKind, RegExp>> = { webhook: /(?:^|\/)web-?hooks?\//i, job: /(?:^|\/)crons?\//i };

/** The endpoints that OAuth, OpenID and SAML define. `/oauth/clients` is the team's own. */
const PROTOCOL_STEP =
  /^(?:authori[sz]e|token|revoke|introspect|userinfo|register|log(?:in|out)|redirect|return|metadata|connect|install|oauth2?|oidc|saml2?|sso)$/;
/** A feed reader, a calendar or an image in someone else's page can send no header. */
const FEED = /(?:^|\.)(?:rss|atom|ics|ical|svg|png|gif)$|^(?:(?:pre-?)?signed|badges?|embed|pixel)$/;
/** What mails and shared links are for. */
const LINK_WORD =
  /verif|confirm|activat|unsubscribe|opt-?out|preferences|reset|forgot|recover|magic|invit|approve|redirect|^sign$|download|share|preview/;
const CLICKED = /^(?:verify|confirm|activate|unsubscribe|magic|approve|accept)$/;
const SIGNED_TOKEN = /^(?:jwt|JSONWebToken|jwtVerify|verifyJwt|decodeJwt|unsealData)$/i;
const LINK_TOKEN =
  /^(?:get|find|consume)?(?:public|share|action|invit\w+|reset|verification|confirm\w*|unsubscribe|one_?time)_?token$/i;
const SPECIAL_TOKEN = /^(?:decode|verify)(?!Access|Admin|Api|Auth|Bearer|Id|Login|Refresh|Session|User)[A-Z]\w+Token$/;
const TOKEN = /token|^(?:code|key|hash|secret)$/i;

/** Whether a function or a field is for a token that is named for one purpose, and so is no session's. */
export function readsLinkToken(name: string): boolean {
  return SPECIAL_TOKEN.test(name) || LINK_TOKEN.test(name);
}

export function kindFrom(route: Path, gather: () => Clues): RouteKind {
  const clues = lazy(gather);
  const shows = (evidence: Evidence): boolean =>
    clues().names.some((name) => evidence.names?.test(name)) ||
    clues().packages.some((name) => evidence.packages?.test(name)) ||
    evidence.clues?.(clues(), route) === true;
  return (EVIDENCE.find((each) => each.path?.(route, clues)) ?? EVIDENCE.find(shows))?.kind ?? "api";
}

/** A route's kind, unless the settings say otherwise. */
export function kindOf(route: Route, { routes = {} }: { routes?: KindSettings }): RouteKind {
  return ROUTE_KINDS.find((kind) => isListed(route, routes[kind] ?? [])) ?? route.kind;
}

/** Whether a handler serves any route of these kinds, or is middleware for such routes alone. */
export function serves(
  { routes, guards, file }: Handler,
  settings: { routes?: KindSettings },
  ...kinds: RouteKind[]
): boolean {
  const fits = (route: Route): boolean => kinds.includes(kindOf(route, settings));
  // Where no route leads to it, the place of its file is all that tells who calls it.
  const isUnrouted = routes.length === 0 && guards.length === 0 && file !== undefined;
  if (isUnrouted) return kinds.some((kind) => FOLDERS[kind]?.test(file));
  return routes.some(fits) || (guards.length > 0 && guards.every(fits));
}

/** RPC may tell of a failure under a 200. Not so where only the path looks like RPC, and the route's other failures have statuses. */
export function mayFailWith200(handler: Handler, settings: { routes?: KindSettings }): boolean {
  const usesStatuses = (route: Route): boolean =>
    namesProcedure(route) && !isListed(route, settings.routes?.rpc ?? []) && route.refusesByStatus?.() === true;
  return serves(handler, settings, "rpc") && !(handler.routes.length > 0 && handler.routes.every(usesStatuses));
}

/** "No", and why not, is a good answer from a route that is asked whether something is valid, free or working. */
function asksQuestion(route: Path): boolean {
  return lastWordsOf(route).some((word) =>
    /^(?:validate|validation|check|test|exists|available|availability|health|ping)$/.test(word),
  );
}

/** To verify is as often a step in signing in. It is a question if the handler keeps error statuses for other failures. */
export function givesVerdict({ routes, responses }: Handler): boolean {
  const verifies = routes.some((route) => lastWordsOf(route).at(-1) === "verify");
  return (
    routes.some(asksQuestion) || (verifies && responses.some(({ statuses }) => statuses.some((code) => code >= 400)))
  );
}

/** `POST /settings/test/smtp`: its caller wants to know what went wrong with the settings that it gave. */
export function triesSettings(route: Path): boolean {
  return (
    route.method === "POST" &&
    staticTexts(route)
      .slice(-2)
      .some((text) => /^test(?:$|[-_]|connection)|[-_]test$/.test(text))
  );
}

function lastWordsOf({ segments }: Path): readonly string[] {
  return wordsOf(segments.findLast(({ isParameter }) => !isParameter)?.text ?? "");
}

/** REST conventions bind only the routes that a team designs for its own clients. */
export function isRest(route: Route, settings: { routes?: KindSettings }): boolean {
  return !route.isNamedForDeed && kindOf(route, settings) === "api";
}

/** Ends a message whose finding would be wrong for a route of another kind. */
export function wayOut(...kinds: RouteKind[]): string {
  return `If the route's kind is ${enumerate(kinds, "or")}, say so in \`settings.routes\`.`;
}

function staticTexts({ segments }: Path): string[] {
  return segments.filter(({ isParameter }) => !isParameter).map(({ text }) => text.toLowerCase());
}

function has(route: Path, word: RegExp): boolean {
  return staticTexts(route).some((text) => word.test(text));
}

function endsIn(route: Path, word: RegExp): boolean {
  return word.test(staticTexts(route).at(-1) ?? "");
}

/** `/shop.v1.Orders/Delete` and `POST /documents.list`. */
function namesProcedure({ method, segments }: Path): boolean {
  const [service = "", last = ""] = [segments.at(-2)?.text, segments.at(-1)?.text];
  return (
    (/\.[A-Z]\w+$/.test(service) && /^[A-Z]/.test(last)) ||
    (method === "POST" && /^[a-z]\w+\.(?!json$|xml$|html?$|php$|csv$)[a-z]\w+$/i.test(last))
  );
}

/** `POST /jobs/labels` runs a job. `/jobs`, `/jobs/:id/cancel` and `/jobs/create` manage a list of them. */
function liesBelow({ method, segments }: Path, folder: RegExp): boolean {
  const index = segments.findIndex(({ text }) => folder.test(text));
  const below = index < 0 ? [] : segments.slice(index + 1);
  const [name] = below;
  return (
    /^(?:POST|ALL)$/.test(method) &&
    name !== undefined &&
    !below.some(({ isParameter }) => isParameter) &&
    !isVerb(name.text)
  );
}

/** `POST /stripe/webhook` and `/webhooks/:provider` receive events. `/webhooks/:id/test` manages a subscription. */
function receivesEvents({ method, segments }: Path): boolean {
  const index = segments.findIndex(({ text }) =>
    /(?:^|[-._])web-?hooks?(?:$|[-_](?:handler|receiver|listener))|^hooks?$|^ipn$/i.test(text),
  );
  const [own, next] = [segments[index], segments[index + 1]];
  // Some senders can only GET.
  const isPinged =
    method === "GET" && own?.text === "webhook" && !next && !segments.some(({ isParameter }) => isParameter);
  if (!own || !(isPinged || /^(?:POST|ALL)$/.test(method)) || isVerb(wordsOf(own.text)[0] ?? "")) return false;
  if (segments.some(({ text }) => MANAGING.test(text))) return false;
  if (next)
    return next.isParameter ? !/^:(?:(?:web)?hook_?)?id$/i.test(next.text) : !isVerb(wordsOf(next.text)[0] ?? "");
  // A plural is a list that clients add to, unless it is all of the path or is named for its sender.
  return !/^(?:web-?)?hooks$/i.test(own.text) || SENDERS.has(segments[index - 1]?.text ?? "");
}

const MANAGING = /^(?:admin|settings?|config\w*|test|subscriptions?|secret)$/;
const SENDERS = words(
  "stripe paypal paddle github gitlab slack shopify twilio clerk sendgrid mailgun resend billing payments",
);

function carriesToken({ segments }: Path, clues: () => Clues): boolean {
  return [...segments.flatMap(({ text, isParameter }) => (isParameter ? text.slice(1) : [])), ...clues().query].some(
    (name) => TOKEN.test(name),
  );
}
