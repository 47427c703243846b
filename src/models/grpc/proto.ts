import type { Enum, Field, IParserResult, MapField, NamespaceBase, ReflectionObject, Service, Type } from "protobufjs";
import { FormatFault } from "../../source/project/format-fault.js";
import type { Site } from "../http/model.js";
import { declarationsIn, plainTextOf, protobuf } from "./declarations.js";
import { reasonOf } from "../../source/text/phrases.js";
import type { Source } from "../../source/project/source.js";

export interface Method {
  name: string;
  at: Site;
  /** As written. */
  request: string;
  response: string;
  takesStream: boolean;
  givesStream: boolean;
  idempotency: string | undefined;
}

/** A message's field or an enum's value. */
export interface Member {
  name: string;
  at: Site;
  number: number;
  /** As written. An enum's values have none. */
  type?: string;
  /** `repeated`, `map<string>` or nothing. */
  shape: string;
  /** If it holds a message, that is encoded as a proto2 `group` is. */
  isDelimited?: boolean;
  /** As in `[default = 3]`. */
  preset?: unknown;
  isRequired: boolean;
  /** A field's key in JSON. */
  jsonName?: string;
  /** The numbers of the fields in its `oneof`. */
  rivals: number[];
}

export interface Definition {
  kind: "message" | "enum" | "service";
  /** With its package, such as `shop.v1.Pet.Kind`. */
  name: string;
  at: Site;
  members: Member[];
  methods: Method[];
  /** Names, and ranges of numbers with both ends. */
  reserved: (string | number[])[];
}

interface Proto {
  imports: string[];
  definitions: Definition[];
}

export function isProto(name: string): boolean {
  return name.endsWith(".proto");
}

/** Whether a name, or every number of a range, is reserved. */
export function isReserved({ reserved }: Definition, wanted: string | readonly number[]): boolean {
  if (typeof wanted === "string") return reserved.includes(wanted);
  const [first = 0, last = first] = wanted;
  const ranges = reserved.filter((each) => typeof each !== "string").sort(([a = 0], [b = 0]) => a - b);
  return ranges.reduce((next, [from = 0, to = from]) => (from <= next ? Math.max(next, to + 1) : next), first) > last;
}

/** What a Protocol Buffers file defines. Throws a `FormatFault`. */
export function protoOf(source: Source): Proto {
  const { Enum, Namespace, Service, Type } = protobuf();
  const { root, imports = [], weakImports = [] } = parse(source);
  const { ranges, package: own } = source.derive(declarationsIn);
  const siteOf = (name: string): Site => ({
    file: source.name,
    range: ranges.get(own ? name.slice(own.name.length + 1) : name) ?? [0, 0],
  });

  const definitions: Definition[] = [];
  const pending: NamespaceBase["nestedArray"] = [...root.nestedArray];
  for (const each of pending) {
    if (each instanceof Namespace) pending.push(...each.nestedArray);
    if (!(each instanceof Type || each instanceof Enum || each instanceof Service)) continue;
    const name = each.fullName.slice(1);
    const at = (member: string): Site => siteOf(`${name}.${member}`);
    definitions.push({
      kind: each instanceof Type ? "message" : each instanceof Enum ? "enum" : "service",
      name,
      at: siteOf(name),
      members: each instanceof Type ? fieldsOf(each, at) : each instanceof Enum ? valuesOf(each, at) : [],
      methods: each instanceof Service ? methodsOf(each, at) : [],
      reserved: (each as Partial<Pick<Type, "reserved">>).reserved ?? [],
    });
  }
  return { imports: [...imports, ...weakImports], definitions };
}

function parse(source: Source): IParserResult {
  const text = plainTextOf(source);
  const read = (head: string): IParserResult => protobuf().parse(head + text, { keepCase: true });
  try {
    try {
      return read("");
    } catch (error) {
      // With no `syntax` line a file is proto2 by the book, but fragments of proto3 are written so too.
      if (source.derive(declarationsIn).hasSyntax) throw error;
      return read('syntax = "proto3"; ');
    }
  } catch (error) {
    const [, reason = reasonOf(error), line = "1"] = /^(.*) \(line (\d+)\)$/.exec(reasonOf(error)) ?? [];
    throw new FormatFault(`it does not parse (${reason}). Correct the syntax`, source.lines.startOf(Number(line)));
  }
}

function fieldsOf(message: Type, at: (name: string) => Site): Member[] {
  return message.fieldsArray.map((field: Field & Partial<Pick<MapField, "keyType">> & { rule?: string }) => {
    const lower = field.name.toLowerCase();
    const isGroup =
      lower === field.type.toLowerCase() && (message.get(field.type) as { group?: boolean } | null)?.group === true;
    // protobufjs calls the field of `group MyPet` `myPet`, and protoc `mypet`.
    const name = isGroup ? lower : field.name;
    return {
      name,
      at: at(isGroup ? field.type : name),
      number: field.id,
      type: field.type,
      shape: field.keyType ? `map<${field.keyType}>` : field.repeated ? "repeated" : "",
      isDelimited: isGroup || featureOf(field, "message_encoding") === "DELIMITED",
      preset: field.options?.default as unknown,
      isRequired: field.rule === "required" || featureOf(field, "field_presence") === "LEGACY_REQUIRED",
      jsonName:
        (field.options?.json_name as string | undefined) ??
        name.replace(/_+(.?)/g, (_, next: string) => next.toUpperCase()),
      rivals: field.partOf?.fieldsArray.map(({ id }) => id) ?? [],
    };
  });
}

/** An edition says with features what proto2 said with keywords. A field inherits those of its file. */
function featureOf({ options, parent }: ReflectionObject, name: string): unknown {
  return (options?.features as Record<string, unknown> | undefined)?.[name] ?? (parent && featureOf(parent, name));
}

function valuesOf({ values }: Enum, at: (name: string) => Site): Member[] {
  return Object.entries(values).map(([name, number]) => ({
    name,
    at: at(name),
    number,
    shape: "",
    isRequired: false,
    rivals: [],
  }));
}

function methodsOf({ methodsArray }: Service, at: (name: string) => Site): Method[] {
  return methodsArray.map(({ name, requestType, responseType, requestStream, responseStream, options }) => ({
    name,
    at: at(name),
    request: requestType,
    response: responseType,
    takesStream: requestStream === true,
    givesStream: responseStream === true,
    idempotency: options?.idempotency_level as string | undefined,
  }));
}
