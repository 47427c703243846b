import { FormatFault } from "../../source/project/format-fault.js";
import type { Source } from "../../source/project/source.js";
import { Datum, parseData } from "../../source/syntax/datum.js";
import { type Operation, OperationReader } from "./operation.js";
import { References } from "./references.js";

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
  readonly references: References;
  readonly #reader: OperationReader;

  private constructor(root: Datum, references: References) {
    this.#root = root;
    this.references = references;
    this.#reader = new OperationReader(root, references);
    const paths = references.follow(root.get("paths"))?.members.filter(({ key }) => key.startsWith("/")) ?? [];
    this.operations = paths.flatMap((pathAt) => this.#reader.under(pathAt));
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
    const references = new References(root, (name) => (name === source.name ? source : open(name)));
    references.verify(root);
    return new Document(root, references);
  }

  get name(): string {
    return this.#root.file;
  }

  /** Its own file, and those that its references lead to. */
  get files(): ReadonlySet<string> {
    return this.references.files;
  }

  /** The requests that the API makes of its clients. */
  get webhooks(): Operation[] {
    const listed = this.references.follow(this.#root.get("webhooks") ?? this.#root.get("x-webhooks"));
    return listed?.members.flatMap((name) => this.#reader.under(name)) ?? [];
  }

  /** The names of the security schemes that put a key in the query string. */
  get queryKeys(): Datum[] {
    return (this.#reader.schemes?.members ?? [])
      .map((scheme) => this.references.follow(scheme))
      .flatMap((scheme) => (scheme?.get("in")?.text === "query" ? (scheme.get("name") ?? []) : []));
  }
}
