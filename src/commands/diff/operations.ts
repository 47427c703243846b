import { type Body, type Operation, type Parameter, type Reply, spread } from "../../models/openapi/operation.js";
import type { Datum } from "../../source/syntax/datum.js";
import { capitalize } from "../../source/text/casing.js";
import { quote } from "../../source/text/phrases.js";
import { WAS_REMOVED, RESTORE, MAY_BE_MISSING, IS_REQUIRED, type Change } from "../../models/change.js";
import { heirsOf, isTextual } from "./media-types.js";
import { removalOf, promiseChanges } from "./retirement.js";
import type { Flow } from "../../models/openapi/compatibility/gap.js";
import type { SchemaComparer } from "../../models/openapi/compatibility/index.js";

/** OpenAPI describes these headers elsewhere, and ignores a parameter of their name. */
const NEGOTIATING = /^header (?:accept|content-type|authorization)$/;

/** Compares the requests and responses of operations, and adds what it finds to the comparer's changes. */
export class OperationComparer {
  readonly #schemas: SchemaComparer;
  /** Callbacks can lead round. */
  readonly #done = new Set<unknown>();

  constructor(schemas: SchemaComparer) {
    this.#schemas = schemas;
  }

  /** Webhooks or callbacks. The API sends their requests, and accepts their responses. */
  compareHooks(olds: readonly Operation[], currents: readonly Operation[], noun: string, flow: Flow = "sends"): void {
    for (const old of olds.filter(({ at }) => !this.#done.has(at.content))) {
      this.#done.add(old.at.content);
      const name = `the ${noun} ${quote(`${old.at.key.toUpperCase()} ${old.pathAt.key}`)}`;
      const heir = currents.find(({ at, pathAt }) => at.key === old.at.key && pathAt.key === old.pathAt.key);
      if (heir) this.compare(old, heir, name, flow);
      else this.#schemas.changes.push(removalOf(old.at, capitalize(name)));
    }
  }

  /** `flow` is that of the request. */
  compare(old: Operation, current: Operation, name: string, flow: Flow = "accepts"): void {
    const back = flow === "accepts" ? "sends" : "accepts";
    const [had, has] = [keyed(old, current), keyed(current, old)];
    this.#schemas.changes.push(...promiseChanges(old.at, current.at, current.at, name));
    this.#parameters(had, has, name, flow);
    this.#request(old.body, current.body, name, flow);
    for (const was of old.replies) {
      const owner = `the ${was.status.startsWith("2") ? "" : `${was.status} `}response of ${name}`;
      const heirs = heirsOfStatus(was, old, current);
      const isEmptied = heirs.some(({ isKnown, schemas }) => isKnown && was.schemas.size > 0 && schemas.size === 0);
      const isSuccess = was.status.startsWith("2");
      if (isSuccess && (heirs.length === 0 || (isEmptied && back === "sends"))) {
        const what = `${back === "sends" ? "answers" : "accepts the answer"} ${was.status}${isEmptied ? " with a body" : ""}`;
        this.#add((heirs[0] ?? current).at, "after", `${name} no longer ${what}. Restore that response.`);
        continue;
      }
      for (const reply of heirs) {
        // No client asks for the media type of an error.
        this.#content(was, reply, owner, back, !isSuccess);
        if (was.isKnown && reply.isKnown) this.#parameters(headersOf(was), headersOf(reply), owner, back);
      }
    }
    const isKnownSuccess = old.replies.some(({ status }) => status.startsWith("2"));
    for (const { status, at } of back === "sends" && isKnownSuccess ? current.replies : [])
      if (status.startsWith("2") && !old.replies.some((was) => was.status === status || was.status === "2XX"))
        this.#add(at, "after", `${name} may now answer ${status}. Check that old clients take it for a success.`, true);
    this.compareHooks(old.callbacks(), current.callbacks(), "callback", back);
  }

  #parameters(
    olds: ReadonlyMap<string, Parameter>,
    currents: ReadonlyMap<string, Parameter>,
    owner: string,
    flow: Flow,
  ): void {
    for (const [key, now] of currents) {
      const [was, subject] = [olds.get(key), `${quote(now.name)} of ${owner}`];
      const isFixed = now.place === "path" || NEGOTIATING.test(key);
      if (flow === "accepts" && now.isRequired && !was?.isRequired && (!isFixed || key.endsWith("authorization")))
        this.#add(now.at, "after", `${subject} ${IS_REQUIRED}`, isFixed);
      if (!was || NEGOTIATING.test(key)) continue;
      this.#schemas.changes.push(...promiseChanges(was.definition, now.definition, now.at, subject));
      if (flow === "sends" && was.isRequired && !now.isRequired)
        this.#add(now.at, "after", `${subject} ${MAY_BE_MISSING}`);
      if (isRestyled(was, now))
        this.#add(
          now.at,
          "after",
          `${subject} is now written as ${quote(now.style)}, not ${quote(was.style)}. Keep the style.`,
        );
      this.#schemas.compare(was.schema, now.schema, {
        flow,
        isText: !now.style.includes("json"),
        owner,
        path: now.name,
        at: now.at,
      });
    }
    for (const [key, { name, at, place, isRequired }] of olds) {
      if (currents.has(key) || place === "path" || NEGOTIATING.test(key)) continue;
      const effect = flow === "accepts" ? ", so what old clients send there is lost" : "";
      this.#add(
        at,
        "before",
        `${quote(name)} of ${owner} was removed${effect}. ${RESTORE}`,
        flow === "accepts" || !isRequired,
      );
    }
  }

  #request(old: Body | undefined, current: Body | undefined, name: string, flow: Flow): void {
    const subject = `the body of ${name}`;
    if (flow === "accepts" && current?.isRequired && !old?.isRequired && old?.isKnown !== false)
      this.#add(current.at, "after", `${subject} ${IS_REQUIRED}`);
    if (flow === "sends" && old?.isRequired && current?.isKnown && !current.isRequired)
      this.#add(current.at, "after", `${subject} ${MAY_BE_MISSING}`);
    if (old && !current) this.#add(old.at, "before", `${subject} ${WAS_REMOVED}`);
    if (old && current) this.#content(old, current, `the request of ${name}`, flow, false);
  }

  #content(
    old: Omit<Body, "isRequired">,
    current: Omit<Body, "isRequired">,
    owner: string,
    flow: Flow,
    isLenient: boolean,
  ): void {
    if (!old.isKnown || !current.isKnown) {
      if (old.at.get("$ref")?.text !== current.at.get("$ref")?.text)
        this.#add(
          current.at,
          "after",
          `${owner} has a changed \`$ref\` that is not followed. Check that old clients still work.`,
          true,
        );
      return;
    }
    for (const [type, was] of old.schemas) {
      const { heirs, isWhole } = heirsOf(type, current.schemas);
      if (heirs.length === 0 || (!isWhole && flow === "accepts"))
        this.#add(
          current.at,
          "after",
          `${owner} is no longer ${flow === "accepts" ? "accepted" : "sent"} as ${quote(type)}. Restore that media type.`,
          isLenient || heirs.length > 0,
        );
      for (const [heir, schema] of heirs)
        this.#schemas.compare(was, schema, { flow, isText: isTextual(heir), owner, path: "", at: current.at });
    }
  }

  #add(at: Datum, side: Change["side"], message: string, isUnsure = false): void {
    this.#schemas.changes.push({ at: at.site, side, message: capitalize(message), ...(isUnsure && { isUnsure }) });
  }
}

/** The parameters of an operation, under keys that its twin shares. An object is spread where the twin does not have it whole. */
function keyed({ parameters, pathAt }: Operation, twin: Operation): Map<string, Parameter> {
  const isShared = (one: Parameter): boolean =>
    twin.parameters.some(({ place, name }) => place === one.place && (name === one.name || place === "querystring"));
  // A path's parameters are known by their position, and headers have no case.
  const keyOf = ({ name, place }: Parameter): string => {
    if (place === "path") return String(pathAt.key.split(`{${name}}`)[0]?.split("{").length);
    return place === "querystring" ? place : `${place} ${place === "header" ? name.toLowerCase() : name}`;
  };
  const all = parameters
    .filter(({ place }) => place !== "formData")
    .flatMap((each) => (isShared(each) ? each : spread(each)));
  return new Map(all.map((each) => [keyOf(each), each]));
}

function headersOf({ headers }: Reply): Map<string, Parameter> {
  return new Map(headers.map((header) => [`header ${header.name.toLowerCase()}`, header]));
}

/** Most styles differ only in how they write a list or an object. */
function isRestyled(was: Parameter, now: Parameter): boolean {
  const [from, to] = [was, now].map(({ style }) =>
    was.schema.types.includes("object") ? style : style.replace(/^(simple|label), exploded/, "$1"),
  );
  const isCompound = was.schema.types.some((type) => type === "array" || type === "object");
  return from !== to && (isCompound || [from, to].some((style) => /^(?:matrix|label)/.test(style ?? "")));
}

/** The replies that now stand for a status or a range of them. */
function heirsOfStatus({ status }: Reply, old: Operation, { replies }: Operation): Reply[] {
  const range = `${status.charAt(0)}XX`;
  const own = replies.filter((each) => each.status === status);
  if (status !== range) return own.length > 0 ? own : replies.filter((each) => each.status === range);
  const isNew = (reply: Reply): boolean => !old.replies.some((each) => each.status === reply.status);
  return [...own, ...replies.filter((each) => each.status.startsWith(status.charAt(0)) && isNew(each))];
}
