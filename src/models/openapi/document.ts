import { FormatFault } from "../../source/project/format-fault.js";
import type { Source } from "../../source/project/source.js";
import { Datum, parseData } from "../../source/syntax/datum.js";
import { References } from "./references.js";
import { Schema } from "./schema.js";

export interface Parameter {
  name: string;
  /** `query`, `header`, `path` or `cookie`. */
  place: string;
  at: Datum;
  isRequired: boolean;
  schema: Schema;
}

export interface Body {
  at: Datum;
  isRequired: boolean;
  /** By media type. */
  schemas: Map<string, Schema>;
}

export interface Reply extends Omit<Body, "isRequired"> {
  /** `200`, `4XX` or `default`. */
  status: string;
  headers: string[];
  /** False behind a reference that is not followed. */
  isKnown: boolean;
}

export interface Prefix {
  /** Missing where a variable with no default hides it. */
  path: string | undefined;
  host: string;
  at: Datum;
}

/** One method on one path, the same for OpenAPI 2 and 3. */
export interface Operation {
  at: Datum;
  pathAt: Datum;
  prefixes: Prefix[];
  parameters: Parameter[];
  body: Body | undefined;
  replies: Reply[];
  isSecured: boolean;
}

const METHOD = /^(?:get|put|post|delete|options|head|patch|trace|query)$/;
const MARK =
  /^["']?(?:openapi|swagger)["']?[ \t]*:[ \t\u00A0]*["']?[23]\b|[{,]\s*"(?:openapi|swagger)"\s*:\s*"?[23]\b/m;

export function isData(name: string): boolean {
  return /\.(?:ya?ml|json)$/i.test(name);
}

/** A test that costs no parse. */
export function mayBeDocument({ name, text }: Source): boolean {
  return isData(name) && /openapi|swagger/.test(text) && MARK.test(text);
}

export class Document {
  readonly operations: Operation[];
  readonly #root: Datum;
  readonly #references: References;

  private constructor(root: Datum, references: References) {
    this.#root = root;
    this.#references = references;
    const paths = references.follow(root.get("paths"))?.members.filter(({ key }) => key.startsWith("/")) ?? [];
    this.operations = paths.flatMap((pathAt) => {
      const item = references.follow(pathAt);
      const methods = item?.members.filter(({ key }) => METHOD.test(key)) ?? [];
      return item ? methods.map((method) => this.#operation(method, item, pathAt)) : [];
    });
  }

  /** Nothing for other YAML and JSON. Throws a `FormatFault`. */
  static read(source: Source, open: (name: string) => Source | undefined): Document | undefined {
    if (!mayBeDocument(source)) return undefined;
    const { root, fault } = source.derive(parseData);
    const isMarked = /^[23](?:\.|$)/.test((root?.get("openapi") ?? root?.get("swagger"))?.text ?? "");
    if (fault && (isMarked || !root?.isMapping || /^(?:openapi|swagger):/m.test(source.text)))
      throw new FormatFault(`this OpenAPI document does not parse (${fault.reason}). Correct the syntax`, fault.offset);
    if (!root || !isMarked) return undefined;
    const paths = root.get("paths");
    const misshapen = [paths, ...(paths?.members.filter(({ key }) => key.startsWith("/")) ?? [])].find(
      (each) => each && !each.isMapping && each.content !== null,
    );
    if (misshapen) throw new FormatFault(`\`${misshapen.key}\` is not a mapping. Make it one`, misshapen.range[0]);
    const references = new References((name) => (name === source.name ? source : open(name)));
    references.verify(root);
    return new Document(root, references);
  }

  get name(): string {
    return this.#root.file;
  }

  /** Its own file, and those that its references lead to. */
  get files(): ReadonlySet<string> {
    return this.#references.files;
  }

  /** The names of the security schemes that put a key in the query string. */
  get queryKeys(): Datum[] {
    const follow = (datum: Datum | undefined): Datum | undefined => this.#references.follow(datum);
    const schemes =
      follow(this.#root.get("components"))?.get("securitySchemes") ?? this.#root.get("securityDefinitions");
    return (follow(schemes)?.members ?? [])
      .map(follow)
      .flatMap((scheme) => (scheme?.get("in")?.text === "query" ? (scheme.get("name") ?? []) : []));
  }

  #operation(at: Datum, item: Datum, pathAt: Datum): Operation {
    const operation = this.#references.follow(at) ?? at;
    const listed = [item, operation].flatMap((each) => each.get("parameters")?.items ?? []);
    const all = listed.flatMap((each) => this.#parameter(each) ?? []);
    const parameters = [...new Map(all.map((each) => [`${each.place} ${each.name}`, each])).values()];
    const security = (operation.get("security") ?? this.#root.get("security"))?.items ?? [];
    const responses = this.#references.follow(operation.get("responses"))?.members ?? [];
    return {
      at: new Datum(at.file, at.range, operation.content, at.key),
      pathAt,
      prefixes: this.#prefixes(operation, item),
      parameters: parameters.filter(({ place }) => place !== "body"),
      body: this.#body(operation, parameters),
      replies: responses.filter(({ key }) => /^(?:\d[\dX]{2}|default)$/i.test(key)).map((each) => this.#reply(each)),
      isSecured: security.length > 0 && security.every(({ members }) => members.length > 0),
    };
  }

  #prefixes(operation: Datum, item: Datum): Prefix[] {
    const servers = [operation, item, this.#root]
      .map((each) => each.get("servers")?.items)
      .find((list) => list?.length);
    const base = this.#root.get("basePath");
    const fallback = { path: base?.text ?? "", host: this.#root.get("host")?.text ?? "", at: base ?? this.#root };
    const prefixes = (servers ?? []).map((server) => {
      const url = (server.get("url")?.text ?? "").replace(
        /\{([^{}]+)\}/g,
        (whole, name: string) => server.get("variables")?.get(name)?.get("default")?.text ?? whole,
      );
      const [, host = "", path = ""] = /^((?:[^/]*\/\/)?[^/]*)(.*)/s.exec(url) ?? [];
      const isRelative = /^[\w-]+$/.test(host) && host !== "localhost";
      return {
        path: /^\{[^{}]*\}$/.test(url) ? undefined : isRelative ? url : path,
        host,
        at: server.get("url") ?? server,
      };
    });
    return servers ? [...new Map(prefixes.map((each) => [each.path, each])).values()] : [fallback];
  }

  #parameter(listed: Datum): Parameter | undefined {
    const parameter = this.#references.follow(listed);
    const at = parameter?.get("name");
    if (!parameter || at?.text === undefined) return undefined;
    const schema = parameter.get("schema") ?? parameter.get("content")?.members[0]?.get("schema") ?? parameter;
    const [place, isRequired] = [parameter.get("in")?.text ?? "", parameter.get("required")?.content === true];
    return { name: at.text, place, at, isRequired, schema: Schema.of(schema, this.#references) };
  }

  #body(operation: Datum, parameters: readonly Parameter[]): Body | undefined {
    const [at, old] = [operation.get("requestBody"), parameters.find(({ place }) => place === "body")];
    const body = this.#references.follow(at);
    if (at) return { at, isRequired: body?.get("required")?.content === true, schemas: this.#schemas(body) };
    return old && { at: old.at, isRequired: old.isRequired, schemas: new Map([["application/json", old.schema]]) };
  }

  #reply(at: Datum): Reply {
    const reply = this.#references.follow(at);
    const headers = reply?.get("headers")?.members.map(({ key }) => key) ?? [];
    return { at, status: at.key.toUpperCase(), headers, schemas: this.#schemas(reply), isKnown: reply !== undefined };
  }

  #schemas(holder: Datum | undefined): Map<string, Schema> {
    const old = holder?.get("schema");
    const media = holder?.get("content")?.members.map((each) => [each.key, each.get("schema")] as const) ?? [];
    const all = old ? [["application/json", old] as const] : media;
    return new Map(all.map(([type, schema]) => [type, Schema.of(schema, this.#references)]));
  }
}

/** The schema that a JSON client sees. */
export function jsonOf({ schemas }: Pick<Body, "schemas">): Schema | undefined {
  return ([...schemas].find(([type]) => /json|\*\/\*/.test(type)) ?? [...schemas][0])?.[1];
}
