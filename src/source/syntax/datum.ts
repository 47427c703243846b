import type * as Jsonc from "jsonc-parser";
import type * as Yaml from "yaml";
import { load } from "../../package.js";
import type { Source } from "../project/source.js";
import type { Range } from "../text/lines.js";

type Content = Map<string, Datum> | Datum[] | string | number | boolean | null;

/** A value in a YAML or JSON file. An alias shares its anchor's content, so nothing is ever expanded. */
export class Datum {
  constructor(
    readonly file: string,
    /** Its key if it has one, which is where a reader looks for it. */
    readonly range: Range,
    readonly content: Content,
    readonly key = "",
  ) {}

  get(key: string): Datum | undefined {
    return this.content instanceof Map ? this.content.get(key) : undefined;
  }

  get isMapping(): boolean {
    return this.content instanceof Map;
  }

  /** The values of a mapping. */
  get members(): Datum[] {
    return this.content instanceof Map ? [...this.content.values()] : [];
  }

  get items(): Datum[] {
    return Array.isArray(this.content) ? this.content : [];
  }

  /** A scalar, as text. */
  get text(): string | undefined {
    return typeof this.content === "object" ? undefined : String(this.content);
  }

  /** The same place, with other members. */
  holding(members: readonly Datum[]): Datum {
    return new Datum(this.file, this.range, new Map(members.map((member) => [member.key, member])), this.key);
  }

  /** A value that is not written anywhere, and is shown at this place. */
  made(key: string, content: Content): Datum {
    return new Datum(this.file, this.range, content, key);
  }

  get site(): { file: string; range: Range } {
    return { file: this.file, range: this.range };
  }
}

interface Parsed {
  /** As much as could be read. */
  root: Datum | undefined;
  fault?: { reason: string; offset: number };
}

export function parseData({ name, text }: Source): Parsed {
  try {
    return /\.json[c5]?$/i.test(name) ? parseJson(name, text) : parseYaml(name, text);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { root: undefined, fault: { reason: "it is nested too deeply", offset: 0 } };
  }
}

function parseJson(file: string, text: string): Parsed {
  const { visit, printParseErrorCode } = load("jsonc-parser") as typeof Jsonc;
  const parsed: Parsed = { root: undefined };
  const open: Content[] = [];
  let key: { name: string; range: Range } | undefined;
  // Built as it is read, since a tree in between would double the time for a large document.
  const add = (content: Content, offset: number, length: number): Datum => {
    const holder = open.at(-1);
    const named = holder instanceof Map ? key : undefined;
    const datum = new Datum(file, named?.range ?? [offset, offset + length], content, named?.name);
    if (Array.isArray(holder)) holder.push(datum);
    else if (holder instanceof Map && named) holder.set(named.name, datum);
    else if (!holder) parsed.root ??= datum;
    key = undefined;
    return datum;
  };
  const unnamed: (Datum | undefined)[] = [];
  const begin = (content: Content, offset: number): void => {
    const isNamed = open.at(-1) instanceof Map;
    const datum = add(content, offset, 1);
    unnamed.push(isNamed ? undefined : datum);
    open.push(content);
  };
  const end = (offset: number, length: number): void => {
    open.pop();
    const datum = unnamed.pop();
    if (datum) Object.assign(datum, { range: [datum.range[0], offset + length] });
  };
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: (offset) => begin(new Map(), offset),
    onArrayBegin: (offset) => begin([], offset),
    onObjectEnd: end,
    onArrayEnd: end,
    onObjectProperty: (name, offset, length) => void (key = { name, range: [offset, offset + length] }),
    onLiteralValue: (value: Content, offset, length) => void add(value, offset, length),
    onError(error, offset) {
      const reason = printParseErrorCode(error).replace(/\B[A-Z](?=[a-z])/g, " $&");
      parsed.fault ??= { reason: reason.toLowerCase(), offset };
    },
  };
  visit(text, visitor, { allowTrailingComma: true });
  return parsed;
}

function parseYaml(file: string, text: string): Parsed {
  const { parseAllDocuments, isAlias, isMap, isNode, isScalar, isSeq } = load("yaml") as typeof Yaml;
  // Both changes keep the length, so offsets hold.
  const plain = text.replace(/\r(?!\n)/g, "\n").replaceAll(":\u00A0", ": ");
  const [document] = parseAllDocuments(plain, { prettyErrors: false, uniqueKeys: false });
  const anchors = new Map<string, Content>();
  let duplicate: Parsed["fault"];

  const membersOf = (mapping: Yaml.YAMLMap): Map<string, Datum> => {
    const all = mapping.items.map(({ key, value }) => convert(value, isScalar(key) ? key : undefined));
    const members = new Map<string, Datum>();
    for (const member of all.filter(({ key }) => key !== "<<")) {
      if (members.has(member.key))
        duplicate ??= { reason: `\`${member.key}\` is given twice`, offset: member.range[0] };
      members.set(member.key, member);
    }
    const merged = all.filter(({ key }) => key === "<<").flatMap((each) => [each, ...each.items]);
    for (const member of merged.flatMap((each) => each.members))
      if (!members.has(member.key)) members.set(member.key, member);
    return members;
  };
  const contentOf = (node: unknown): Content => {
    if (isAlias(node)) return anchors.get(node.source) ?? null;
    if (isMap(node)) return membersOf(node);
    if (isSeq(node)) return node.items.map((item) => convert(item));
    return isScalar(node) && typeof node.value !== "object" ? (node.value as Content) : null;
  };
  const convert = (node: unknown, key?: Yaml.Scalar): Datum => {
    const content = contentOf(node);
    if (isNode(node) && !isAlias(node) && node.anchor) anchors.set(node.anchor, content);
    const [start = 0, end = start] = key?.range ?? (isNode(node) ? node.range : undefined) ?? [];
    return new Datum(file, [start, end], content, key?.source);
  };

  const root = document && convert(document.contents);
  const error = document?.errors[0];
  return { root, fault: error ? { reason: error.message, offset: error.pos[0] } : duplicate };
}
