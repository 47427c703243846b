import path from "node:path";
import { FormatFault } from "../../source/project/format-fault.js";
import { folderOf } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { type Datum, parseData } from "../../source/syntax/datum.js";
import { lazy } from "../../package.js";
import { type Identities, identitiesIn, pointedAt } from "./identities.js";

/** Keys whose values are data, in which `$ref` means nothing. */
const LITERAL = /^(?:examples?|default|enum|const|value|x-.*)$/;
/** Keys whose own keys are names, and so may be any of those. */
const NAMING = /^(?:properties|responses|schemas|definitions|parameters|headers)$/;

/** Keywords that say nothing about which values a schema allows. */
const ANNOTATION =
  /^(?:title|summary|description|examples?|deprecated|externalDocs|xml|definitions|\$(?:comment|schema|id|anchor|defs)|x-(?!nullable$|extensible-enum$).*)$/;

export function isAnnotation({ key }: Datum): boolean {
  return ANNOTATION.test(key);
}

/** The `$ref`s of one document. Those to a URL or outside the root are not followed, and what they name stays unknown. */
export class References {
  /** The files that the document is made of. */
  readonly files = new Set<string>();
  readonly #open: (name: string) => Source | undefined;
  readonly #targets = new Map<unknown, Datum | undefined>();

  /** From OpenAPI 3.1, the keywords beside a schema's `$ref` hold too. */
  readonly #readsSiblings: boolean;
  readonly #identities: () => Identities;

  constructor(root: Datum, open: (name: string) => Source | undefined) {
    this.#open = open;
    this.#readsSiblings = /^3\.[1-9]/.test(root.get("openapi")?.text ?? "");
    this.#identities = lazy(() =>
      identitiesIn(/\$(?:id|anchor)\b/.test(open(root.file)?.text ?? "") ? root : undefined),
    );
  }

  /** What a value's own `$ref` points at. Nothing if it has none, or one that is not followed. */
  step(datum: Datum): Datum | undefined {
    return datum.get("$ref")?.text !== undefined && this.follow(datum) ? this.#targets.get(datum.content) : undefined;
  }

  /** The first schema along a chain of references that says something itself, or whose reference is not followed. */
  settle(schema: Datum): Datum {
    const saysMore = (): boolean => schema.members.some((each) => each.key !== "$ref" && !isAnnotation(each));
    const target = this.step(schema);
    return !target || (this.#readsSiblings && saysMore()) ? schema : this.settle(target);
  }

  /** What a value stands for, at the end of its chain of references. */
  follow(datum: Datum | undefined): Datum | undefined {
    try {
      return datum && this.#follow(datum);
    } catch (error) {
      if (error instanceof FormatFault) return undefined;
      throw error;
    }
  }

  /** Throws a `FormatFault` at the first reference that leads nowhere. */
  verify(root: Datum): void {
    const seen = new Set<unknown>();
    // A fault in another file is shown at the reference that leads out of this one.
    const pending = [{ datum: root, exit: root }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { datum } = next;
      if (typeof datum.content !== "object" || seen.has(datum.content) || datum.get("$id")?.text) continue;
      seen.add(datum.content);
      this.files.add(datum.file);
      const exit = datum.file === root.file ? (datum.get("$ref") ?? datum) : next.exit;
      try {
        const target = this.#follow(datum);
        if (target && target !== datum) pending.push({ datum: target, exit });
      } catch (error) {
        throw error instanceof FormatFault ? new FormatFault(error.message, exit.range[0]) : error;
      }
      const members = datum.members.filter(({ key }) => NAMING.test(datum.key) || !LITERAL.test(key));
      for (const child of [...members, ...datum.items].reverse()) pending.push({ datum: child, exit });
    }
  }

  #follow(start: Datum): Datum | undefined {
    const passed = new Set<unknown>();
    let datum: Datum | undefined = start;
    for (let ref = start.get("$ref")?.text; datum && ref !== undefined; ref = datum?.get("$ref")?.text) {
      if (passed.has(datum.content))
        throw new FormatFault(`\`$ref: ${ref}\` leads round in a cycle. Point it at a definition`);
      passed.add(datum.content);
      if (!this.#targets.has(datum.content)) this.#targets.set(datum.content, this.#targetOf(ref, datum));
      datum = this.#targets.get(datum.content);
    }
    return datum;
  }

  #targetOf(ref: string, holder: Datum): Datum | undefined {
    const from = holder.file;
    const [location = "", pointer = ""] = ref.split("#").map(decoded);
    const identified = this.#identities().find(location, pointer, holder);
    if (identified) return identified;
    const name = location === "" ? from : path.posix.join(folderOf(from), location);
    if (/^(?:[a-z][a-z\d+.-]*:|\/)/i.test(location) || name.startsWith("../") || !/^(?:\/|$)/.test(pointer))
      return undefined;
    const parsed = this.#open(name)?.derive(parseData);
    if (!parsed) throw new FormatFault(`\`$ref: ${ref}\` names ${name}, which does not exist. Correct the path`);
    if (!/\.(?:ya?ml|json)$/i.test(name) && name !== from) return undefined;
    if (parsed.fault) throw new FormatFault(`${name} does not parse (${parsed.fault.reason}). Correct its syntax`);
    const { target, isPastReference } = pointedAt(parsed.root, pointer);
    // A pointer that passes through another reference is outside the specification, though tools accept it.
    if (isPastReference) return undefined;
    if (!target) throw new FormatFault(`\`$ref: ${ref}\` in ${from} points at nothing. Correct it`);
    return target;
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
