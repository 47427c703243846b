import { parseDocument } from "yaml";

/** What a key holds, which decides how its unquoted or badly quoted value is meant. */
export type Kind = "regex" | "globs" | "prose" | "code" | "other";

const KINDS = new Map<string, Kind>([
  ["pattern", "regex"],
  ["forbid", "regex"],
  ["require", "regex"],
  ["selector", "regex"],
  ["scope", "globs"],
  ["exclude", "globs"],
  ["routes", "globs"],
  ["message", "prose"],
  ["statement", "prose"],
  ["rationale", "prose"],
  ["name", "prose"],
  ["check", "code"],
  ["code", "code"],
  ["fix", "code"],
]);

const DOUBLE_QUOTED = /^"((?:[^"\\]|\\.)*)"(?:\s+#.*)?$/;
const SINGLE_QUOTED = /^'(?:[^']|'')*'(?:\s+#.*)?$/;
const BADLY_QUOTED = /^(?:"(.*)"|'(.*)'|“(.*)”|‘(.*)’)$/;

export function kindOfKey(key: string): Kind {
  return KINDS.get(key) ?? "other";
}

/** The string that the author of `key: written` meant, or nothing where YAML reads it that way already. */
export function intendedText(key: string, kind: Kind, written: string): string | undefined {
  if (SINGLE_QUOTED.test(written)) return undefined;
  const quoted = DOUBLE_QUOTED.exec(written)?.[1];
  // YAML reads "\b" as a backspace. In a regex or a path, a backslash is a backslash.
  const literal = kind === "regex" || kind === "globs";
  if (quoted !== undefined) return literal || !parse(written) ? unescape(quoted) : undefined;
  if (kind === "other") return parse(written) || /^[[{]/.test(written) ? undefined : written;
  if (isCollection(key, kind, written)) return undefined;
  const text = withoutComment(kind, written);
  if (kind === "globs") return /^\[.*\]$/.test(text) && !/^\[[^,]*\]\//.test(text) ? text.slice(1, -1) : text;
  if (key === "fix" && /^(?:true|false)$/i.test(text)) return undefined;
  return unquote(kind, text);
}

function parse(written: string): { value: unknown } | undefined {
  const document = parseDocument(`key: ${written}`, { logLevel: "silent" });
  if (document.errors.length > 0 || document.warnings.length > 0) return undefined;
  try {
    return { value: (document.toJS() as { key: unknown }).key };
  } catch {
    return undefined;
  }
}

function isCollection(key: string, kind: Kind, written: string): boolean {
  if (kind === "regex") return /^\[\s*(["']).+\1\s*\]$/.test(written) && Array.isArray(parse(written)?.value);
  return (
    key === "code" &&
    /^\{\s*"?(?:pattern|kind|regex|all|any|not|inside|has|rule|follows|precedes|matches|utils|constraints|nthChild)\b/.test(
      written,
    )
  );
}

function unescape(text: string): string {
  return text.replace(/\\(["\\])/g, "$1");
}

/** `#12` and `#fff` are text. In prose a comment must stand apart, as `a # b` may be a sentence about `#`. */
function withoutComment(kind: Kind, text: string): string {
  const comment = (kind === "prose" ? /\s\s#\s/ : kind === "globs" ? /\s#/ : /\s#(?:\s|$)/).exec(text);
  return text.slice(0, comment?.index).trim();
}

/** Strips quotes that enclose unescaped quotes, but not those of `"a" or "b"`. */
function unquote(kind: Kind, text: string): string {
  const inner = (BADLY_QUOTED.exec(text) ?? []).slice(1).join("");
  if (!inner || (kind !== "regex" && /^[^"']*\S["']\s/.test(inner))) return text;
  return text.startsWith("'") ? inner : unescape(inner);
}
