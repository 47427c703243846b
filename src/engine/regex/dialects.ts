import type { Field } from "../../constitution/article.js";
import { reasonOf } from "../../source/text/phrases.js";
import { ArticleFault } from "../compile/fault.js";

const POSIX_CLASSES: Record<string, string> = {
  alnum: "a-zA-Z0-9",
  alpha: "a-zA-Z",
  ascii: "\\x00-\\x7f",
  blank: " \\t",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-\\/:-@\\[-`{-~",
  space: "\\s",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9a-fA-F",
};

const ESCAPES: Record<string, string> = {
  A: "(?<![^])",
  z: "(?![^])",
  Z: "(?=\\n?(?![^]))",
  R: "\\n",
  h: "[ \\t]",
  e: "\\x1b",
  a: "\\x07",
};

const ESCAPE = String.raw`\\(?:Q[^]*?(?:\\E|$)|U[\da-fA-F]{8}|[xupP]\{[^{}]*\}|[pP][A-Z]|[^]|$)`;
const OUTSIDE_CLASS = new RegExp(
  String.raw`${ESCAPE}|\[\^?(?:\](?=[^[\]]*\]))?|\(\?(?:P<|P=\w+\)|#[^)]*\))|\{\d*,?\d*\}|[^]`,
  "y",
);
const INSIDE_CLASS = new RegExp(String.raw`${ESCAPE}|\[:\w+:\]|[^]`, "y");
const NEEDS_UNICODE = /\\(?:U[\da-fA-F]{8}|[xupP]\{|[pP][A-Z])|[\uD800-\uDBFF]/;

/** Compiles a constitution's regex. It is global, and `^` and `$` hold at each line. */
export function compileRegex(key: string, field: Field<string>, flags = ""): RegExp {
  try {
    return translateRegex(field.value, flags);
  } catch (error) {
    const reason = reasonOf(error).replace(/^Invalid regular expression: \/[^]*\/[a-z]*: /, "");
    throw new ArticleFault(
      field,
      `\`${key}\` is not a regex that JavaScript can run: ${reason}. Correct or escape it.`,
    );
  }
}

/** Reads a regex of JavaScript, Python, PCRE, Go or grep -E. Throws on what has no equivalent. */
export function translateRegex(written: string, givenFlags = ""): RegExp {
  const [, literal, literalFlags = ""] = /^\/(.+)\/(i|g|gi|ig|gm|im|gim)$/s.exec(written) ?? [];
  const [inline = "", inlineFlags = ""] = /^\(\?([imsxu]+)\)/.exec(literal ?? written) ?? [];
  const body = (literal ?? written).slice(inline.length);
  const flags = new Set(`gm${givenFlags}${literalFlags}${inlineFlags}${NEEDS_UNICODE.test(body) ? "u" : ""}`);
  const verbose = flags.delete("x");
  let output = "";
  let inClass = false;
  for (let at = 0; at < body.length;) {
    const lexer: RegExp = inClass ? INSIDE_CLASS : OUTSIDE_CLASS;
    lexer.lastIndex = at;
    const token: string = lexer.exec(body)?.[0] ?? body.charAt(at);
    at += token.length;
    if (token.startsWith("\\")) {
      output += translateEscape(token, inClass);
    } else if (inClass) {
      output +=
        token.length > 1 ? posixClass(token) : isLiteralDash(token, output, body.slice(at, at + 2)) ? "\\-" : token;
      inClass = token !== "]";
    } else if (verbose && /^[\s#]$/.test(token)) {
      if (token === "#") at = body.includes("\n", at) ? body.indexOf("\n", at) : body.length;
    } else {
      output += translateSyntax(token, output);
      inClass = token.startsWith("[");
    }
  }
  return new RegExp(output, [...flags].join(""));
}

function translateEscape(token: string, inClass: boolean): string {
  const [, letter = "", rest = ""] = /^\\([^]?)([^]*)$/.exec(token) ?? [];
  if (letter === "Q") return rest.replace(/\\E$/, "").replace(/[\^$\\.*+?()[\]{}|/]/g, "\\$&");
  if (letter === "U" && rest) return `\\u{${rest}}`;
  if (letter === "x" && rest) return `\\u${rest}`;
  if (/[pP]/.test(letter) && rest) return `\\${letter}{${propertyName(rest.replace(/[{}]/g, ""))}}`;
  if (inClass && letter === "h") return " \\t";
  if (letter === "" || /[bBcdDfknrsStuvwWx\d^$\\.*+?()[\]{}|/]/.test(letter) || (inClass && letter === "-"))
    return token;
  if (!/[a-z]/i.test(letter)) return letter;
  // JavaScript would read an unknown escape as the bare letter, and match the wrong thing in silence.
  const translated = inClass && !"ea".includes(letter) ? undefined : ESCAPES[letter];
  if (translated === undefined) throw new Error(`\`${token}\` has no meaning here`);
  return translated;
}

/** Other dialects name a script on its own, as in `\p{Han}`. */
function propertyName(name: string): string {
  try {
    new RegExp(`\\p{${name}}`, "u");
    return name;
  } catch {
    return `Script=${name}`;
  }
}

function translateSyntax(token: string, before: string): string {
  if (token === "(?P<") return "(?<";
  if (token.startsWith("(?P=")) return `\\k<${token.slice(4, -1)}>`;
  if (token.startsWith("(?#")) return "";
  if (token.startsWith("[")) return token.replace("]", "\\]");
  if (/^\{,?\d/.test(token) && token.endsWith("}") && before !== "") return token.replace("{,", "{0,");
  return token.replace(/[{}\]]/g, "\\$&");
}

function posixClass(token: string): string {
  const name = token.slice(2, -2);
  if (!Object.hasOwn(POSIX_CLASSES, name)) throw new Error(`\`${token}\` is not a POSIX class`);
  return POSIX_CLASSES[name] ?? "";
}

/** `[\w-.]` is no range, and an error in Unicode mode. */
function isLiteralDash(token: string, before: string, after: string): boolean {
  return token === "-" && (/\\[dswDSW]$/.test(before.slice(-2)) || /^\\[dswDSW]/.test(after));
}
