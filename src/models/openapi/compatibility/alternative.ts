import type { References } from "../references.js";
import { digestOf } from "../../../source/project/cache-folder.js";
import type { Datum } from "../../../source/syntax/datum.js";

/** JSON's types, which do not overlap: here `number` is a number with a fraction. */
const KINDS = ["object", "array", "string", "integer", "number", "boolean", "null"] as const;
export type Kind = (typeof KINDS)[number];

/** Authors leave out `type` where one of these keywords says it. */
const IMPLYING: [Kind, string[]][] = [
  ["object", ["properties", "additionalProperties", "patternProperties", "required"]],
  ["array", ["items", "prefixItems"]],
];

/** A branch that was taken, among those of which only one may match. */
interface Choice {
  branch: Datum;
  among: readonly Datum[];
}

/** One way to satisfy a schema: the keywords of all its `parts` hold, with no choice left. */
export class Alternative {
  readonly parts: readonly Datum[];
  readonly references: References;
  readonly choices: readonly Choice[];
  #kinds: Kind[] | undefined;
  #name: string | undefined;
  #values: Map<string, Datum> | undefined;

  constructor(parts: readonly Datum[], references: References, choices: readonly Choice[] = []) {
    this.parts = parts;
    this.references = references;
    this.choices = choices;
  }

  and(other: Alternative): Alternative {
    return new Alternative([...this.parts, ...other.parts], this.references, [...this.choices, ...other.choices]);
  }

  chosen(branch: Datum, among: readonly Datum[]): Alternative {
    return new Alternative(this.parts, this.references, [...this.choices, { branch, among }]);
  }

  /** The values of a keyword. */
  all(keyword: string): Datum[] {
    const values: Datum[] = [];
    for (const part of this.parts) {
      const value = part.get(keyword);
      if (value) values.push(value);
    }
    return values;
  }

  numbers(keyword: string): number[] {
    return this.all(keyword).flatMap(({ content }) => (typeof content === "number" ? content : []));
  }

  /** The names of the definitions that its branches refer to, innermost first. */
  get names(): string[] {
    return this.choices.flatMap(({ branch }) => branch.get("$ref")?.text?.replace(/.*\//, "") ?? []);
  }

  /** What its innermost branch is called, or nothing. */
  get name(): string {
    return (this.#name ??= this.names[0] ?? this.choices[0]?.branch.get("title")?.text ?? "");
  }

  /** The branches of `oneOf` that a value must not match. */
  get rivals(): Datum[] {
    return this.choices.flatMap(({ branch, among }) => among.filter((each) => each !== branch));
  }

  /** The kinds that a validator lets through. */
  get kinds(): Kind[] {
    if (this.#kinds) return this.#kinds;
    const types = this.all("type").map((type) => [type, ...type.items].flatMap(kindsNamed));
    const listed = this.values && new Set(Array.from(this.values.values(), kindOf));
    const isWhole = this.numbers("multipleOf").some(Number.isInteger);
    return (this.#kinds = KINDS.filter(
      (kind) =>
        types.every((named) => named.length === 0 || named.includes(kind)) &&
        (listed?.has(kind) ?? true) &&
        !(kind === "number" && isWhole),
    ));
  }

  /** The kinds that its author has in mind. */
  get meantKinds(): Kind[] {
    if (this.all("type").length > 0 || this.values) return this.kinds;
    const implied = IMPLYING.filter(([, keywords]) => keywords.some((keyword) => this.all(keyword).length > 0));
    return implied.length > 0 ? implied.map(([kind]) => kind) : this.kinds;
  }

  /** The values that `enum` and `const` leave, by their JSON. */
  get values(): ReadonlyMap<string, Datum> | undefined {
    if (this.#values) return this.#values;
    const lists = [...this.all("enum").map(({ items }) => items), ...this.all("const").map((only) => [only])];
    const [first, ...others] = lists.map((list) => new Map(list.map((value) => [jsonOf(value), value])));
    return (this.#values = first && new Map([...first].filter(([json]) => others.every((other) => other.has(json)))));
  }
}

function kindsNamed({ content }: Datum): Kind[] {
  // In YAML, a bare `null` is the value and not the word.
  const name = content === null ? "null" : content === "file" ? "string" : content;
  return name === "number" ? ["integer", "number"] : KINDS.filter((kind) => kind === name);
}

export function kindOf({ content }: Pick<Datum, "content">): Kind {
  if (content === null) return "null";
  if (typeof content === "object") return Array.isArray(content) ? "array" : "object";
  if (typeof content === "number") return Number.isInteger(content) ? "integer" : "number";
  return typeof content === "string" ? "string" : "boolean";
}

/** Aliases can make a short text stand for an enormous value. */
const MOST_CHARACTERS = 2000;

/** The same text for equal values, and another for any others. A long part stands as its digest. */
export function jsonOf(value: Datum, known = new Map<unknown, string>()): string {
  const { content, isMapping } = value;
  if (typeof content !== "object" || content === null) return JSON.stringify(content);
  const earlier = known.get(content);
  if (earlier !== undefined) return earlier;
  // An alias may lead back to the value that holds it.
  known.set(content, "…");
  const text = isMapping
    ? `{${value.members
        .map((each) => `${JSON.stringify(each.key)}:${jsonOf(each, known)}`)
        .sort()
        .join()}}`
    : `[${value.items.map((each) => jsonOf(each, known)).join()}]`;
  const short = text.length > MOST_CHARACTERS ? `…${digestOf(text)}` : text;
  known.set(content, short);
  return short;
}
