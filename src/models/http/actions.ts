import { wordsOf } from "../../source/text/casing.js";
import { words } from "../../source/text/phrases.js";
import type { Route, Segment } from "./model.js";
import { ACTION_VERBS, CRUD_VERBS, isPlural, isVersion, joinSegments, pluralOf } from "./paths.js";

/** A segment that names something to do. */
interface Action {
  segment: Segment;
  /** The same request without the verb, where a method can say it. */
  better?: string;
}

/** These are nouns or adjectives as often as verbs: `/post/:id`, `/new-arrivals`, `/change-log`, `/view-count`. */
const AMBIGUOUS = words("post list view read show load new make change set patch put find");

/** Nouns that follow a verb with no space in `/getproducts`. A free choice would find verbs in `/address` and `/settle`. */
const GLUED_NOUNS = words(`
  all one new my by tocart fromcart user product item order post data cart task note todo comment category book file image profile account
  detail info list record customer student employee pet message event blog article project review address job course
  member team group role admin payment invoice contact doctor movie video photo friend status token password`);

/** `on_order_create` is named for the event that calls it, and asks for nothing to be created. */
const EVENT_WORDS = words("on before after upon when");

/** Flows that every API names this way. */
const CUSTOMARY =
  /^(?:change|set|new|create)[-_]?password$|^(?:check-?(?:out|in)|get-started|set-?up|add-?ons?|save-?points?)$/i;

/** The first verb in a route's path. With `allowActions`, a POST may name a change of state, as in `/orders/:id/cancel`. */
export function actionIn(route: Route, allowActions: boolean): Action | undefined {
  const { segments, method } = route;
  for (const [index, segment] of segments.entries()) {
    if (segment.isParameter || CUSTOMARY.test(segment.text) || segment.text.includes(".")) continue;
    const split = partsOf(segment.text);
    if (split.length > 1 && EVENT_WORDS.has(split[0] ?? "")) continue;
    const isGlued = split.length > wordsOf(segment.text).length;
    // `/gethomepage/stats` is a name with things below it.
    const holdsMore = segments.slice(index + 1).some(({ isParameter }) => !isParameter);
    const isName = isGlued && CRUD_VERBS.get(split[0] ?? "") !== "DELETE" && (holdsMore || isResource(route, index));
    const parts = isName ? wordsOf(segment.text) : split;
    const isPostedToMember = method === "POST" && segments[index - 1]?.isParameter === true;
    // A POST to `/reports/:id/update` that stores something new adds an update to a report.
    const isNoun = isPostedToMember && segment.text === "update" && route.handler.creates;
    // A POST to `/feeds/:id/fetch` has the server fetch something, and is no read of the client's.
    const isErrand = isPostedToMember && segment.text === "fetch";
    const verb = isNoun || isErrand ? undefined : crudVerbIn(parts, route, index);
    if (verb)
      return {
        segment,
        better: betterRoute(
          route,
          index,
          verb,
          parts.filter((word) => word !== verb),
        ),
      };
    const isAction =
      ACTION_VERBS.has(parts[0] ?? "") && !segments[index + 1]?.isParameter && index === segments.length - 1;
    if (isAction && !allowActions && method !== "GET") return { segment };
  }
  return undefined;
}

/** Whether both GET and DELETE are served below a segment. Nobody gets or deletes `/savefiles` if it means "save files". */
function isResource({ application, segments }: Route, index: number): boolean {
  const start = joinSegments(segments.slice(0, index + 1));
  const methods = (application?.routes ?? []).flatMap((other) =>
    joinSegments(other.segments.slice(0, index + 1)) === start ? other.method : [],
  );
  return methods.includes("GET") && methods.includes("DELETE");
}

/** Whether `edit-suggestions` is read with a GET, and also has members or is written to. */
function isCollection(route: Route, index: number): boolean {
  const name = route.segments[index]?.text;
  const uses = (route.application?.routes ?? [route]).flatMap(({ method, segments }) =>
    segments.flatMap(({ text }, at) => (text === name ? { method, hasMember: segments[at + 1]?.isParameter } : [])),
  );
  return (
    uses.some(({ method }) => method === "GET") && uses.some(({ method, hasMember }) => method !== "GET" || hasMember)
  );
}

function partsOf(text: string): string[] {
  const [first = "", ...rest] = wordsOf(text);
  const [, verb, noun = ""] =
    /^(get|add|create|update|delete|remove|fetch|edit|insert|save|list)([a-z]+)$/.exec(first) ?? [];
  // `getall` and `getallusers`, but not `listing` or `editor`.
  const isGlued =
    verb !== undefined &&
    (/^(?:get|fetch|create|delete|update|remove)$/.test(verb)
      ? noun.length > 3 && !/^(?:ters?|ting|able|ers?|away|dat|dby)/.test(noun)
      : false);
  const startsWithNoun = [...GLUED_NOUNS].some((known) =>
    noun.startsWith(known.replace(/y$/, known.length > 3 ? "" : "y")),
  );
  return verb && (isGlued || startsWithNoun) ? [verb, noun, ...rest] : [first, ...rest];
}

function crudVerbIn(parts: readonly string[], route: Route, index: number): string | undefined {
  const { method, segments } = route;
  const [first = "", last = ""] = [parts[0], parts.at(-1)];
  const leading = /^(?:bulk|batch|soft|force)$/.test(first) ? (parts[1] ?? "") : first;
  const trailing =
    parts.length > 1 &&
    (/^(?:create|add|delete|remove|get)$/.test(last) || (last === "update" && /^P[UA]/.test(method)))
      ? last
      : undefined;
  const verb = CRUD_VERBS.has(leading) ? leading : trailing;
  // A batch has no method of its own.
  if (
    !verb ||
    leading !== first ||
    [segments[index - 1], segments[index + 1]].some((each) => /^(?:bulk|batch)$/.test(each?.text ?? ""))
  )
    return undefined;
  const isOfNouns =
    /^(?:update|edit|save)$/.test(verb) &&
    parts.length > 1 &&
    ((method === "GET" && /^(?:history|logs?|status|check|info|count|notes)$/.test(last)) ||
      ((isPlural(last) || /^(?:history|log)$/.test(last)) && isCollection(route, index)));
  if (!AMBIGUOUS.has(verb)) return isOfNouns ? undefined : verb;
  const agrees =
    method === "ALL" ||
    (CRUD_VERBS.get(verb) === "GET") === (method === "GET") ||
    (verb === "find" && parts.length > 1);
  if (parts.length > 1)
    return agrees &&
      /^(?:list|find|set|change|show|make)$/.test(verb) &&
      !/^(?:items?|logs?|requests?|sets?|views?|times?|ids?)$/.test(last)
      ? verb
      : undefined;
  // Alone, `/users/list` is a verb and `/lists` or `/list/:id` a resource.
  const follows = segments[index - 1];
  return verb === "list" &&
    agrees &&
    index === segments.length - 1 &&
    follows !== undefined &&
    !follows.isParameter &&
    !isVersion(follows) &&
    follows.text !== "api"
    ? verb
    : undefined;
}

function betterRoute({ segments }: Route, index: number, verb: string, rest: readonly string[]): string {
  const nouns = rest
    .slice(0, rest.includes("by") ? rest.indexOf("by") : undefined)
    .filter((word) => !/^(?:all|new|one|single|quick|a|my|to|from)$/.test(word));
  const last = nouns.at(-1);
  const method = CRUD_VERBS.get(verb) ?? "GET";
  const isMany = method === "POST" || segments[index + 1]?.isParameter === true;
  const name =
    last === undefined ? "" : [...nouns.slice(0, -1), isMany && !isPlural(last) ? pluralOf(last) : last].join("-");
  const previous = segments[index - 1]?.text ?? "";
  const isRepeat = name !== "" && pluralOf(name) === pluralOf(wordsOf(previous).join("-"));
  const texts = segments.map(({ text }, at) => (at === index ? (isRepeat ? "" : name) : text));
  return `${method} /${texts.filter(Boolean).join("/")}`;
}
