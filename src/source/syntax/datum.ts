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

  get site(): { file: string; range: Range } {
    return { file: this.file, range: this.range };
  }
}

export interface Parsed {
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
  const { parseTree, printParseErrorCode } = load("jsonc-parser") as typeof Jsonc;
  const convert = (node: Jsonc.Node, key?: Jsonc.Node): Datum => {
    const { offset, length } = key ?? node;
    const children = node.children ?? [];
    const members = (): Datum[] =>
      children.flatMap(({ children: [name, value] = [] }) => (value ? [convert(value, name)] : []));
    const content =
      node.type === "object"
        ? new Map(members().map((member) => [member.key, member]))
        : node.type === "array"
          ? children.map((child) => convert(child))
          : (node.value as Content);
    return new Datum(file, [offset, offset + length], content, key?.value as string | undefined);
  };
  const errors: Jsonc.ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  const faults = errors.map(({ error, offset }) => {
    return {
      reason: printParseErrorCode(error)
        .replace(/\B[A-Z](?=[a-z])/g, " $&")
        .toLowerCase(),
      offset,
    };
  });
  return { root: tree && convert(tree), fault: faults[0] };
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
