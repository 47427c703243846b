import type { Article } from "../../constitution/article.js";
import { secretsIn } from "../../source/text/credentials.js";
import { applyEdits } from "../../source/text/edits.js";
import type { Range } from "../../source/text/lines.js";
import { words } from "../../source/text/phrases.js";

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
  const { message, pattern, forbid, check, use } = fields;
  return (
    ABOUT_SECRETS.test([name, message?.value, pattern?.value, forbid?.value, check?.value, use?.value].join(" ")) &&
    !SPEAKS_OF_SECRETS.has(use?.value ?? "")
  );
}

/** A text of the same length with its secrets starred out. `suspects` are the matches of articles about secrets. */
export function maskSecrets(name: string, text: string, suspects: readonly Range[] = []): string {
  const ranges: Range[] = [...secretsIn(name, text).map(({ range }) => range), ...valuesIn(text, ASSIGNED, 0)];
  for (const [start, end] of suspects) {
    // A match may be only the start of a secret, or only its name.
    const stop = end + (/^[^\r\n]*/.exec(text.slice(end))?.[0].length ?? 0);
    const isInString = /["'`]$/.test(text.slice(0, start).replace(/[^\s"'`]*$/, ""));
    const values =
      isInString && !/["'`]\s*[:=]/.test(text.slice(start, end)) ? [] : valuesIn(text.slice(start, stop), VALUE, start);
    const wordEnd = end + (/^[^\s"'`]*/.exec(text.slice(end, stop))?.[0].length ?? 0);
    const isBare = values.length === 0 || !/[:=]|["'`]/.test(text.slice(start, wordEnd + 3));
    ranges.push(...values, ...(isBare ? [[start, wordEnd] as const] : []));
  }
  const mask = (masked: string, range: Range): string =>
    applyEdits(masked, [{ range, text: masked.slice(...range).replace(/[^\r\n]/g, MASK) }]);
  return ranges.reduce(mask, text);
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
