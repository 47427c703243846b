import type { Field } from "../../../constitution/article.js";
import { isRecord } from "../../../constitution/fields.js";
import { hasBalancedBraces, splitGlobs } from "../../../constitution/glob-list.js";
import type { QueryChoice } from "../../../models/database/choice.js";
import type { FlowPolicy } from "../../../models/policies/flows.js";
import { faultInName, splitNames } from "../../../models/values/written-names.js";
import { expandsTooFar, TOO_MANY_BRACES } from "../../../source/project/globs.js";
import { enumerate, quote } from "../../../source/text/phrases.js";
import { CALL_METHODS, METHODS, RARE_METHODS } from "../../../source/text/route-kinds.js";
import { didYouMean } from "../../../source/text/spelling.js";
import { ArticleFault } from "../fault.js";

const EFFECTS = ["read", "write", "create", "update", "delete"] as const;
const ANY_METHOD = [...METHODS, ...RARE_METHODS, ...CALL_METHODS].filter((name) => name !== "del").join("|");
const METHOD_FIRST = new RegExp(String.raw`^(!?)\s*(?:(${ANY_METHOD}) +)?/?(.*)$`, "is");

function textsIn(field: Field<unknown>, key: string, value: unknown, example: string): string[] {
  const items = [value].flat();
  if (items.length > 0 && items.every((item) => typeof item === "string" && item.trim() !== ""))
    return items as string[];
  throw new ArticleFault(field, `${quote(key)} takes a text or a list of them, such as ${quote(example)}.`);
}

/** Entries such as `POST /orders/**`, each with its method in capitals and a `/` before its path. */
export function routesIn(field: Field<unknown>): string[] {
  // A list of globs loses its leading slashes, and `/**` is less than `**`: only the routes that have a path.
  const entries = textsIn(field, "routes", field.value, "/admin/**").flatMap((text) =>
    text.trim() === "/**" ? "/**" : splitGlobs(text),
  );
  if (entries.some(expandsTooFar)) throw new ArticleFault(field, `\`routes\` ${TOO_MANY_BRACES}`);
  return entries.map((entry) => {
    const [, not = "", method, glob = ""] = METHOD_FIRST.exec(entry) ?? [];
    if (glob.includes(" ") || !hasBalancedBraces(glob))
      throw new ArticleFault(
        field,
        `${quote(entry)} names no routes. Write \`/path/**\` or \`POST /path\`, with commas between them.`,
      );
    // `QUERY` is a tRPC procedure's method, and HTTP's where a path follows it.
    const hasSlash = entry.endsWith(`/${glob}`);
    const isCall = CALL_METHODS.has(method?.toUpperCase() ?? "") && !(hasSlash && method?.toUpperCase() === "QUERY");
    const isBare = isCall || (glob.startsWith("**") && !hasSlash);
    return `${not}${method ? `${method.toUpperCase()} ` : ""}${isBare ? "" : "/"}${glob}`;
  });
}

/** A list of names for code. YAML cuts `[hasRole("a", "b")]` at its comma, so the items are joined and cut again. */
export function namesIn(field: Field<unknown>, key: string, value: unknown = field.value): string[] {
  const names = splitNames(textsIn(field, key, value, "requireAdmin").join(", "));
  const fault = names.map(faultInName).find(Boolean);
  if (fault) throw new ArticleFault(field, fault);
  return names;
}

export function wordsIn(field: Field<unknown>, key: string, example: string, value: unknown = field.value): string[] {
  return textsIn(field, key, value, example).flatMap((text) => text.split(",").map((word) => word.trim()));
}

export function choiceIn(field: Field<unknown>): QueryChoice {
  const given = isRecord(field.value) ? partsOf(field, "queries", ["models", "having", "do"]) : { models: field.value };
  const listed = (key: string, example: string): string[] | undefined =>
    key in given ? wordsIn(field, key === "models" ? "queries" : key, example, given[key]) : undefined;
  const [models, [having, more] = []] = [listed("models", "Booking"), listed("having", "shopId")];
  if (more !== undefined) throw new ArticleFault(field, "`having` takes one column. Write an article for each.");
  const effects = listed("do", "write")?.map((word) => {
    const effect = EFFECTS.find((each) => each === word);
    if (effect) return effect;
    throw new ArticleFault(field, `\`do\` takes ${enumerate(EFFECTS, "or")}.${didYouMean(word, EFFECTS)}`);
  });
  return { models: models?.some((name) => /^\*+$/.test(name)) ? undefined : models, having, do: effects };
}

export function flowIn(field: Field<unknown>): FlowPolicy {
  const parts = isRecord(field.value) ? partsOf(field, "flow", ["from", "to", "unless"]) : {};
  const anyOf = (key: string): string | undefined =>
    key in parts ? namesIn(field, key, parts[key]).join(" | ") : undefined;
  const [from, to] = [anyOf("from"), anyOf("to")];
  if (from === undefined || to === undefined)
    throw new ArticleFault(field, "`flow` needs a `from` and a `to`, as in `flow: { from: request, to: shell }`.");
  return { from, to, unless: anyOf("unless") };
}

function partsOf(field: Field<unknown>, key: string, known: readonly string[]): Record<string, unknown> {
  const parts = field.value as Record<string, unknown>;
  const stray = Object.keys(parts).find((each) => !known.includes(each));
  if (stray === undefined) return parts;
  const remedy = didYouMean(stray, known) || ` It holds ${enumerate(known.map(quote))}.`;
  throw new ArticleFault(field, `${quote(stray)} is no part of ${quote(key)}.${remedy}`);
}
