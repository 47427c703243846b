import type pluralize from "pluralize";
import { lazy, load } from "../../package.js";
import { wordsOf } from "../../source/text/casing.js";
import { words } from "../../source/text/phrases.js";
import type { Route, Segment, Site } from "./model.js";

/** Stands in a path for a segment that could not be worked out. */
export const HOLE = "…";

/** A path with an optional part in its middle, such as `/a{/:id}/b`, is two paths. */
export function formsOf(path: string): string[] {
  const inner = /\{\/[^{}]*\}(?=\/.|\{)/.exec(path);
  if (!inner || path.split("{").length > 6) return [path];
  const [before, after] = [path.slice(0, inner.index), path.slice(inner.index + inner[0].length)];
  return formsOf(after).flatMap((rest) => [before + rest, before + inner[0].slice(1, -1) + rest]);
}

/** Splits a path in the syntax of any framework, or of OpenAPI. */
export function segmentsOf(path: string, at: Site): Segment[] {
  // Express writes an optional part as `{/:id}`, and Hono and Fastify put a parameter's regex after its name.
  const plain = path
    .replace(/\{([/*][^{}]*)\}/g, "$1")
    .replace(/(:\w+)(?:\((?:[^()]|\([^()]*\))*\)|\{(?:[^{}]|\{[^{}]*\})*\})?[?*+]?/g, "$1");
  const endsOptional = /(?:\?|\{[/*][^{}]*\}|\]\])\/?$/.test(path);
  return plain
    .split("/")
    .filter(Boolean)
    .map((written, index, all) => {
      // A group is a pattern, as in `/v([1-9]\d*)`.
      const isPattern = written.includes("(");
      const text = isPattern
        ? written
        : written.replace(/^\[+\.\.\.([^\]]+)\]+$/, "*$1").replace(/\{([\w.-]+)\+?\}|\[([\w-]+)\]/g, ":$1$2");
      return {
        text,
        isParameter: isPattern || /^[:*{…]/.test(text),
        isOptional: endsOptional && index === all.length - 1,
        at,
      };
    });
}

export function joinSegments(segments: readonly Segment[]): string {
  return `/${segments.map(({ text }) => text).join("/")}`;
}

export function isVersion({ text }: Segment): boolean {
  return /^(?:(?:api[-_]?)?v\d+[\w.-]*|\d+\.\d+(?:\.\d+)?|\d{4}-\d\d(?:-\d\d)?|v?:\w*version|v\(.+\))$/i.test(text);
}

/** Verbs that say what an HTTP method already says, with the method that says it. */
export const CRUD_VERBS = new Map([
  ...["get", "fetch", "list", "find", "retrieve", "show", "read", "view", "load"].map((verb) => [verb, "GET"] as const),
  ...["create", "add", "insert", "new", "save", "make", "post"].map((verb) => [verb, "POST"] as const),
  ...["update", "edit", "modify", "change", "set", "put", "patch"].map((verb) => [verb, "PATCH"] as const),
  ...["delete", "remove", "destroy", "del"].map((verb) => [verb, "DELETE"] as const),
]);

/** Verbs for changes of state that no method names. */
export const ACTION_VERBS = words(`
  accept activate apply approve archive assign ban bind block cancel check clear clone close complete confirm connect convert
  copy deactivate decline disable disconnect dismiss download duplicate enable execute export finish follow generate
  import invite join leave lock mark merge move pause pay publish refund reject renew reorder resend reset restart restore resume
  retry revoke rotate run send share start stop submit suspend sync toggle transfer trigger unassign unblock unfollow
  unlock unpublish upload validate`);

/** Verbs that nearly every API has, and that nobody expects as nouns. */
const CUSTOMARY = words(
  "login logout signin signout signup register search refresh verify authorize authenticate subscribe unsubscribe forgot",
);

const UNCOUNTABLE = words(`
  data meta metadata media info health status auth oauth api admin public private internal external me self my all config
  history feedback progress content analytics billing inventory stock staff storage cache static docs proxy debug
  traffic usage activity feed inbox mail audio music weather catalog library legal support help git raw by for of to realtime jwt
  settings preferences details stats statistics`);

const inflections = lazy(() => load("pluralize") as typeof pluralize);

export function pluralOf(word: string): string {
  return inflections().plural(word);
}

export function isPlural(word: string): boolean {
  return inflections().isPlural(word);
}

export function isUncountable(word: string): boolean {
  return UNCOUNTABLE.has(word);
}

export function isVerb(word: string): boolean {
  return CRUD_VERBS.has(word) || ACTION_VERBS.has(word) || CUSTOMARY.has(word);
}

/** Whether a segment names one thing of a kind that can be counted. */
export function isSingularNoun(segment: Segment): boolean {
  const parts = wordsOf(segment.text);
  const last = parts.at(-1) ?? "";
  if (segment.isParameter || isVersion(segment) || !/^[a-z]{3,}$/.test(last) || /[.:]/.test(segment.text)) return false;
  if (
    /(?:ed|ing|ly)$/.test(last) &&
    !/^(?:booking|listing|meeting|rating|setting|building|reply|family|recording)$/.test(last)
  )
    return false;
  const isNounToo = /^(?:post|list|view|invite|refund|transfer|run|upload)$/.test(segment.text);
  return (
    (isNounToo || !parts.some((word) => isVerb(word) || word === "by")) &&
    !UNCOUNTABLE.has(last) &&
    !parts.some(isPlural)
  );
}

/** A health check. */
export function isProbe({ segments }: Pick<Route, "segments">): boolean {
  return segments.some(({ text }) =>
    /^_*(?:(?:health|ready|live|readi|heartbeat)(?:z|y|ness|[-_]?check)?|ping)$/i.test(text),
  );
}

/** Health checks, webhooks, documentation and files: their paths are set by whoever calls them. */
export function isInfrastructure({ segments }: Pick<Route, "segments">): boolean {
  const named =
    /^(?:\.well-known|_.*|status|version|metrics|(?:api-?)?docs?|swagger.*|openapi|reference|graphi?ql|trpc|.*web-?hooks?|hooks?|callback|.*\.\w+)$/i;
  return (
    isProbe({ segments }) ||
    segments.every(({ isParameter, text }) => isParameter || text === "api") ||
    segments.some(({ text }) => named.test(text))
  );
}
