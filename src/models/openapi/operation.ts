import type { Datum } from "../../source/syntax/datum.js";
import type { References } from "./references.js";
import { Schema } from "./schema.js";

export interface Parameter {
  name: string;
  /** `query`, `querystring`, `header`, `path`, `cookie` or `formData`. */
  place: string;
  at: Datum;
  definition: Datum;
  isRequired: boolean;
  schema: Schema;
  /** How a list or an object is written in it, such as `form, exploded`. */
  style: string;
}

export interface Body {
  at: Datum;
  isRequired: boolean;
  /** By media type. A stream is an array of its items. */
  schemas: Map<string, Schema>;
  /** False behind a reference that is not followed. */
  isKnown: boolean;
}

export interface Reply extends Omit<Body, "isRequired"> {
  /** `200`, `4XX` or `default`. */
  status: string;
  headers: Parameter[];
}

export interface Prefix {
  /** Missing where a variable with no default hides it. */
  path: string | undefined;
  host: string;
  at: Datum;
}

/** One credential that a request must carry. */
export interface Credential {
  name: string;
  /** How it is sent, which is the same whatever the scheme is called. */
  means: string;
  scopes: string[];
}

/** One method on one path, the same for OpenAPI 2 and 3. */
export interface Operation {
  at: Datum;
  pathAt: Datum;
  /** All its servers. */
  prefixes: Prefix[];
  parameters: Parameter[];
  body: Body | undefined;
  replies: Reply[];
  /** Any one of `ways` lets a request in. An open operation has a way with no credential. */
  security: { at: Datum; ways: Credential[][] };
  /** The requests that it makes of the client in turn. */
  callbacks: () => Operation[];
}

const METHOD = /^(?:get|put|post|delete|options|head|patch|trace|query)$/;
const FORM = "application/x-www-form-urlencoded";
const STYLES_OF_2 = new Map([
  ["multi", "form, exploded"],
  ["ssv", "spaceDelimited"],
  ["pipes", "pipeDelimited"],
  ["tsv", "tabDelimited"],
]);

/** Reads the operations of one document. */
export class OperationReader {
  readonly #root: Datum;
  readonly #references: References;

  constructor(root: Datum, references: References) {
    this.#root = root;
    this.#references = references;
  }

  /** Those of a path, a webhook or a callback. */
  under(pathAt: Datum): Operation[] {
    const item = this.#joined(pathAt);
    const methods = [
      ...item.members.filter(({ key }) => METHOD.test(key)),
      ...(item.get("additionalOperations")?.members ?? []),
    ];
    return methods.map((method) => this.#operation(method, item, pathAt));
  }

  /** A path has its own keys, and those that its `$ref` brings. */
  #joined(item: Datum): Datum {
    const target = this.#references.step(item);
    return target ? item.holding([...this.#joined(target).members, ...item.members]) : item;
  }

  #operation(at: Datum, item: Datum, pathAt: Datum): Operation {
    const follow = (datum: Datum | undefined): Datum | undefined => this.#references.follow(datum);
    const operation = follow(at) ?? at;
    const listed = [item, operation].flatMap((each) => each.get("parameters")?.items ?? []).map(follow);
    const all = listed.flatMap((each) => {
      const name = each?.get("name");
      return each && name?.text !== undefined ? this.#parameter(each, name, name.text, each.get("in")?.text ?? "") : [];
    });
    const parameters = [...new Map(all.map((each) => [`${each.place} ${each.name}`, each])).values()];
    const responses = follow(operation.get("responses"))?.members ?? [];
    return {
      at: at.made(at.key, operation.content),
      pathAt,
      prefixes: this.#prefixes(operation, item),
      parameters: parameters.filter(({ place }) => place !== "body"),
      body: this.#body(operation, parameters),
      replies: responses
        .filter(({ key }) => /^(?:\d[\dX]{2}|default)$/i.test(key))
        .map((each) => this.#reply(each, operation)),
      security: this.#security(operation.get("security") ?? this.#root.get("security") ?? at.made("", [])),
      callbacks: () =>
        (operation.get("callbacks")?.members ?? [])
          .flatMap((callback) => follow(callback)?.members ?? [])
          .flatMap((url) => (url.key.startsWith("x-") ? [] : this.under(url))),
    };
  }

  #prefixes(operation: Datum, item: Datum): Prefix[] {
    const servers = [operation, item, this.#root]
      .map((each) => each.get("servers")?.items)
      .find((list) => list?.length);
    const [base, host] = [this.#root.get("basePath"), this.#root.get("host")];
    if (!servers) return [{ path: base?.text ?? "", host: host?.text ?? "", at: base ?? host ?? this.#root }];
    return servers.map((server) => {
      const url = (server.get("url")?.text ?? "").replace(
        /\{([^{}]+)\}/g,
        (whole, name: string) => server.get("variables")?.get(name)?.get("default")?.text ?? whole,
      );
      const [, origin = "", path = ""] = /^((?:[^/]*\/\/)?[^/]*)(.*)/s.exec(url) ?? [];
      const isRelative = /^[\w-]+$/.test(origin) && origin !== "localhost";
      return {
        path: /^\{[^{}]*\}$/.test(url) ? undefined : isRelative ? url : path,
        host: origin,
        at: server.get("url") ?? server,
      };
    });
  }

  /** The security schemes, by name. */
  get schemes(): Datum | undefined {
    const components = this.#references.follow(this.#root.get("components"));
    return this.#references.follow(components?.get("securitySchemes") ?? this.#root.get("securityDefinitions"));
  }

  #security(at: Datum): Operation["security"] {
    const meansOf = (name: string): string => {
      const scheme = this.#references.follow(this.schemes?.get(name));
      const [type = name, ...details] = ["type", "scheme", "in", "name"].flatMap(
        (key) => scheme?.get(key)?.text?.toLowerCase() ?? [],
      );
      if (type === "apikey") return details.join(" ");
      return type === "http" ? (details[0] ?? type) : /^(?:oauth2|openidconnect)$/.test(type) ? "bearer" : type;
    };
    const ways = at.items.map(({ members }) =>
      members.map(({ key, items }) => ({
        name: key,
        means: meansOf(key),
        scopes: items.flatMap(({ text }) => text ?? []),
      })),
    );
    return { at, ways: ways.length > 0 ? ways : [[]] };
  }

  #parameter(parameter: Datum, at: Datum, name: string, place: string): Parameter {
    const media = parameter.get("content")?.members[0];
    // OpenAPI 2 writes a schema's keywords in the parameter itself.
    const schema = parameter.get("schema") ?? this.#references.follow(media)?.get("schema") ?? parameter;
    const usual = place === "query" || place === "cookie" ? "form" : "simple";
    const style = parameter.get("style")?.text ?? usual;
    const isExploded = parameter.get("explode")?.content ?? style === "form";
    const styleOf2 = STYLES_OF_2.get(parameter.get("collectionFormat")?.text ?? "") ?? usual;
    return {
      name,
      place,
      at,
      definition: parameter,
      isRequired: parameter.get("required")?.content === true,
      schema: Schema.of(schema, this.#references),
      style: this.#root.get("swagger")
        ? styleOf2
        : (media?.key ?? (isExploded && style !== "deepObject" ? `${style}, exploded` : style)),
    };
  }

  #body(operation: Datum, parameters: readonly Parameter[]): Body | undefined {
    const at = operation.get("requestBody");
    if (at) {
      const body = this.#references.follow(at);
      return {
        at,
        isRequired: body?.get("required")?.content === true,
        schemas: this.#schemas(body),
        isKnown: body !== undefined,
      };
    }
    const whole = parameters.find(({ place }) => place === "body");
    const fields = parameters.filter(({ place }) => place === "formData");
    const first = whole ?? fields[0];
    if (!first) return undefined;
    const form = first.at.holding([
      first.at.made("type", "object"),
      first.at
        .made("properties", null)
        .holding(fields.map((field) => field.at.made(field.name, field.schema.datum?.content ?? true))),
      first.at.made(
        "required",
        fields.flatMap((field) => (field.isRequired ? field.at : [])),
      ),
    ]);
    const schema = whole?.schema ?? Schema.of(form, this.#references);
    return {
      at: first.at,
      isRequired: (whole ? [whole] : fields).some(({ isRequired }) => isRequired),
      schemas: this.#underEach("consumes", operation, whole ? "application/json" : FORM, schema),
      isKnown: true,
    };
  }

  #reply(at: Datum, operation: Datum): Reply {
    const reply = this.#references.follow(at);
    const headers = (reply?.get("headers")?.members ?? []).map((header) =>
      this.#parameter(this.#references.follow(header) ?? header, header, header.key, "header"),
    );
    const schemaOf2 = reply?.get("schema");
    const schemas = schemaOf2
      ? this.#underEach("produces", operation, "application/json", Schema.of(schemaOf2, this.#references))
      : this.#schemas(reply);
    return { at, status: at.key.toUpperCase(), headers, schemas, isKnown: reply !== undefined };
  }

  /** OpenAPI 2 has one schema for all the media types that it lists. */
  #underEach(key: string, operation: Datum, usual: string, schema: Schema): Map<string, Schema> {
    const listed = (operation.get(key) ?? this.#root.get(key))?.items.flatMap(({ text }) => text ?? []) ?? [];
    return new Map((listed.length > 0 ? listed : [usual]).map((type) => [type, schema]));
  }

  #schemas(holder: Datum | undefined): Map<string, Schema> {
    return new Map(
      holder?.get("content")?.members.map((listed) => {
        const media = this.#references.follow(listed);
        const [whole, item] = [media ? media.get("schema") : listed, media?.get("itemSchema")];
        const stream = item?.holding([
          item.made("type", "array"),
          item.made("items", item.content),
          item.made("allOf", whole ? [whole] : []),
        ]);
        return [listed.key, Schema.of(stream ?? whole, this.#references)];
      }),
    );
  }
}

/** The schema that a JSON client sees. */
export function jsonOf({ schemas }: Pick<Body, "schemas">): Schema | undefined {
  return ([...schemas].find(([type]) => /json|\*\/\*/.test(type)) ?? [...schemas][0])?.[1];
}

/** What stands in the query for a parameter: the fields of an object that is spread over it, or else the parameter. */
export function spread(parameter: Parameter): Parameter[] {
  const { place, style, schema, isRequired } = parameter;
  const isSpread = place === "querystring" ? style === FORM : place === "query" && style === "form, exploded";
  if (!isSpread || schema.properties.size === 0) return [parameter];
  return Array.from(schema.properties.values(), (field) => ({
    ...field,
    definition: field.at,
    place: "query",
    style: "form, exploded",
    isRequired: isRequired && schema.requires(field.name),
  }));
}
