import type { Article } from "../constitution/article.js";
import { isRecord } from "../constitution/fields.js";
import { secretsIn } from "../source/text/credentials.js";
import type { Range } from "../source/text/lines.js";
import { words } from "../source/text/phrases.js";

const MASK = "*";
const ABOUT_SECRETS =
  /secret|passw|passphrase|credential|token|(?:api|private|access|signing|aws|stripe)[\W_]{0,3}keys?\b|\bkeys?\b.*\b(?:code|source|commit|repo)|hard-?coded.*\bkey|AKIA|sk_live|bearer|connection string/i;

/** What follows a name that could be a secret's, sure or not: a report loses little by hiding a label. */
const ASSIGNED =
  /(?:secret|passw(?:or)?d|pwd|token|credential|api[-_]?key|private[-_]?key|authorization)[\w-]{0,20}["'\]]{0,2}\s*(?::\s*\w+\s*)?(?:=>|:=|[:=]|\|\||\?\?)\s*(?:(["'`])((?:(?!\1).){4,}?)\1|([^\s"'`.(){}[\],;]{8,})(?=\s*$))/dgim;
const VALUE = /(["'`])((?:(?!\1).){4,}?)\1(?!\s*:)|(?<=[:=]\s*)([^\s"'`]{4,})/dg;

/** Rules that report how a secret is handled, and never its value. */
const SPEAKS_OF_SECRETS = words("no-credentials-in-query no-open-cors no-sensitive-fields");

export function isAboutSecrets({ name, fields }: Article): boolean {
  const { message, pattern, forbid, check, use, cases } = fields;
  return (
    ABOUT_SECRETS.test(
      [
        name,
        message?.value,
        pattern?.value,
        forbid?.value,
        check?.value,
        use?.value,
        ...(Array.isArray(cases?.value) ? cases.value : []).flatMap((each: unknown) =>
          isRecord(each) ? [each.message, each.pattern, each.forbid] : [],
        ),
      ].join(" "),
    ) && !SPEAKS_OF_SECRETS.has(use?.value ?? "")
  );
}

/** How far a value is sought from the match that speaks of it. */
const REACH = 4500;

/** A text of the same length with its secrets starred out. `suspects` are the matches of articles about secrets. */
export function maskSecrets(name: string, text: string, suspects: readonly Range[] = []): string {
  const known = [
    ...secretsIn(name, text).map(({ range }) => range),
    ...suspects.flatMap((suspect) => valuesNear(suspect, text)),
  ];
  const ranges = [
    ...known,
    ...repeatsOf(known, text),
    ...privateKeysIn(text),
    ...encodedKeysIn(text),
    ...valuesIn(text, ASSIGNED, 0),
  ];
  let masked = "";
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0]))
    masked +=
      text.slice(masked.length, start) + text.slice(Math.max(masked.length, start), end).replace(/[^\r\n]/g, MASK);
  return masked + text.slice(masked.length);
}

/** The other places where a secret stands. A short value, or one with no digit, is as likely a word of the code. */
function repeatsOf(secrets: readonly Range[], text: string): Range[] {
  const values = new Set(secrets.map((range) => text.slice(...range)).filter((value) => /^(?=.*\d).{12}/.test(value)));
  const runs = values.size > 0 ? [/[^\s"'`]{12,}/g, /[\w+/-]{12,}=*/g].flatMap((run) => [...text.matchAll(run)]) : [];
  return runs.filter(([run]) => values.has(run)).map(({ index, 0: run }) => [index, index + run.length]);
}

/** A match may be only the start of a secret, or only its name. */
function valuesNear([start, end]: Range, text: string): Range[] {
  const stop = end + (/^[^\r\n]*/.exec(text.slice(end, end + REACH))?.[0].length ?? 0);
  let wordStart = start;
  while (wordStart > Math.max(start - REACH, 0) && !/[\s"'`]/.test(text.charAt(wordStart - 1))) wordStart--;
  const isInString = /["'`]/.test(text.charAt(wordStart - 1));
  const values =
    isInString && !/["'`]\s*[:=]/.test(text.slice(start, end)) ? [] : valuesIn(text.slice(start, stop), VALUE, start);
  const wordEnd = end + (/^[^\s"'`]*/.exec(text.slice(end, stop))?.[0].length ?? 0);
  const isBare = values.length === 0 || !/[:=]|["'`]/.test(text.slice(start, wordEnd + 3));
  const isBlock = /[\r\n]\s*\S/.test(text.slice(start, end));
  return isBare || isBlock ? [...values, [start, wordEnd]] : values;
}

const KEY_START = /-----? ?BEGIN [A-Z\d ]*PRIVATE KEY(?: BLOCK)? ?----+/g;
const KEY_LINE = /[A-Za-z\d+/]{40}/;
/** A PGP key with subkeys is the longest. */
const LONGEST_KEY = 20_000;

/** The bodies of PEM blocks, however they are quoted or joined. One that is cut short ends with its lines of Base64. */
function privateKeysIn(text: string): Range[] {
  return Array.from(text.matchAll(KEY_START)).flatMap(({ index, 0: header }): Range[] => {
    const start = index + header.length;
    const rest = text.slice(start, start + LONGEST_KEY);
    const end = rest.search(/-----? ?END /);
    const body = end < 0 ? (/^.*(?:\r?\n.*?[A-Za-z\d+/]{16}.*)*/.exec(rest)?.[0] ?? "") : rest.slice(0, end);
    return KEY_LINE.test(body) ? [[start, start + body.length]] : [];
  });
}

/** A PEM block in Base64 once more, as a Kubernetes Secret holds it. Each starts with the encoding of its dashes. */
function encodedKeysIn(text: string): Range[] {
  return [...text.matchAll(/LS0tLS1CRUdJTi[A-Za-z\d+/]+(?:\s+[A-Za-z\d+/]{40,})*/g)]
    .filter(([encoded]) => Buffer.from(encoded.slice(0, 80), "base64").includes("PRIVATE KEY"))
    .map(({ index, 0: encoded }) => [index, index + encoded.length]);
}

function valuesIn(text: string, pattern: RegExp, offset: number): Range[] {
  return Array.from(text.matchAll(pattern), ({ indices }): Range => {
    const [start = 0, end = 0] = indices?.[2] ?? indices?.[3] ?? [];
    return [start + offset, end + offset];
  });
}

/** Hides in a message whatever `masked` hides of `text`, for rules that quote the code. */
export function maskQuotes(message: string, text: string, masked: string): string {
  if (text === masked) return message;
  const hidden = Array.from(masked.matchAll(/\*{4,}/g), ({ index, 0: stars }) =>
    text.slice(index, index + stars.length),
  );
  return hidden
    .filter((value) => /\d|\W.*\W|^.{12}/.test(value))
    .reduce((result, value) => result.replaceAll(value, MASK.repeat(8)), message);
}
