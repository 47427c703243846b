import { isPolicy, MATCHER_KEYS, NARROWING_KEYS, POLICY_KEYS } from "../../constitution/article.js";
import { isRecord, readLevel } from "../../constitution/fields.js";
import { words } from "../../source/text/phrases.js";
import { Refusal } from "../../source/text/refusal.js";
import { listIn } from "../model/answer.js";
import { printable } from "../report/escaping.js";

/** An article that a model, or the grammar, has written for a statement or a manual article. */
export interface Proposed {
  /** A statement's place, or the ID of a manual article. */
  for: string;
  name: string;
  level: "L2" | "L3";
  /** Its other keys, in the order to write them. */
  keys: Record<string, unknown>;
  /** As the model gave it. The grammar's own articles have none, and are proven by its tests. */
  given?: object;
  /** The working article that does the job already, in place of a matcher. */
  article?: string;
  /** A planted violation that it does not report. */
  misses?: string;
}

export interface TurnedDown {
  for: string;
  name: string;
  /** Ends in the remedy. */
  reason: string;
  given: unknown;
}

/** What a draft may set. A reply is data, so it may not bring a fix, an ID or a quote of its own. */
const KEYS = [
  "forbid",
  "code",
  "selector",
  "use",
  "options",
  ...POLICY_KEYS,
  ...NARROWING_KEYS,
  "require",
  "in",
  "flags",
  "scope",
  "exclude",
  "message",
  "partly",
  "examples",
];
const REMARKS = words("for name article level why reason rationale note notes");
/** A bundled or core rule. A plugin's options can load a script, so a plugin's rule is for a person to add. */
const RULE_NAME = /^(?:constitution\/)?\w[\w-]*$/;
const MAX_NAME = 100;

/** The drafts of a reply, as they were given. */
export function draftsIn(reply: string, from: string): unknown[] {
  const drafts = listIn(reply, "drafts");
  if (drafts) return drafts;
  throw new Refusal(
    `${from} is cut short, or is not \`{ "drafts": [ … ] }\`, so nothing was written. Ask for it again.`,
  );
}

export function placeOf(given: unknown): string {
  return isRecord(given) && typeof given.for === "string" ? given.for.trim().replace(/^\.\//, "") : "";
}

/** A draft with nothing in it but what an article may take from a model. */
export function readDraft(given: unknown): Proposed | TurnedDown {
  const { pattern, ...rest } = isRecord(given) ? given : {};
  // Models write `null` for a key that they have no use for.
  const draft = Object.fromEntries(
    Object.entries({ forbid: pattern, ...rest }).filter(
      ([, value]) => value != null && value !== "" && !(Array.isArray(value) && value.length === 0),
    ),
  );
  const line = (value: unknown): string =>
    typeof value === "string" ? printable(value).replace(/\s+/g, " ").trim() : "";
  const known = { for: placeOf(given), name: line(draft.name ?? draft.article).slice(0, MAX_NAME) };
  const fail = (reason: string): TurnedDown => ({ ...known, reason, given });

  const cases = [draft.cases ?? []].flat().filter(isRecord);
  const stray = [
    ...Object.keys(draft).filter((key) => !REMARKS.has(key)),
    ...cases.flatMap((each) => Object.keys(each).filter((key) => key !== "pattern")),
  ].find((key) => !KEYS.includes(key));
  const level = readLevel(draft.level ?? "L2");
  if (known.for === "" || known.name === "") return fail("It needs `for` and `name`. Give both.");
  if (stray !== undefined) return fail(`A draft cannot set \`${line(stray)}\`. Leave it out.`);
  if (!level || level === "off") return fail("Its `level` is neither L2 nor L3. Give one of those.");
  if (![...MATCHER_KEYS, "cases", "require", "article"].some((key) => key in draft) && !isPolicy(draft))
    return fail("It has no matcher. Give one, or leave the draft out.");
  if ([draft, ...cases].some(({ use }) => use !== undefined && !(typeof use === "string" && RULE_NAME.test(use))))
    return fail("A draft cannot `use` a path or a plugin's rule, which could run code. Name a bundled or core rule.");
  const { bad, good } = isRecord(draft.examples) ? draft.examples : {};
  if (![bad, good].every((list) => Array.isArray(list) && list.length > 0))
    return fail("It is not proven. Give `examples` with a `bad` and a `good` list.");

  const values: Record<string, unknown> = {
    ...draft,
    message: line(draft.message) || undefined,
    partly: draft.partly || undefined,
    examples: { bad, good },
  };
  // At L1, code would be changed on a model's word.
  return {
    ...known,
    given: draft,
    ...(draft.article !== undefined && { article: line(draft.article) }),
    level: level === "L3" ? "L3" : "L2",
    keys: Object.fromEntries(KEYS.flatMap((key) => (values[key] === undefined ? [] : [[key, values[key]]]))),
  };
}
