import { bearingOfLabel } from "../sentences/bearing.js";
import { normalize } from "../sentences/framing.js";

/** A statement as it stands, and then with what its context supplies. */
export function readingsOf(text: string, context: string): string[] {
  const plain = asSentences(text);
  // In "Components: PascalCase (`Card.tsx`)" the sample shows that files are meant.
  const ofFiles = plain.replace(
    /^(?:react )?components(: \S+) \((?:e\.g\.,? )?`?\w+\.(?:[jt]sx|vue|svelte)`?\)$/i,
    "Component files$1",
  );
  const named = plain.replace(/^([\w. ]+): (v?\d)/, "$1 $2").replace(/: | [—–-] /, " for ");
  const isOfStack = /\b(?:stack|technolog(?:y|ies)|tooling)\b/i.test(context);
  return [...new Set([ofFiles, withStrictness(plain, context), ...(isOfStack ? [`Use ${named}`] : [])])];
}

/** In "TypeScript (strict mode, no `any`)" the brackets hold demands of their own. */
export function bracketedIn(text: string, context: string): string[] {
  const [, topic = "", demands] = /^([^()]+) \(([^()]+)\)$/.exec(asSentences(text)) ?? [];
  const isPlainTopic = bearingOfLabel(topic) === "free" && !/\b(?:no|or)\b/i.test(topic);
  return demands !== undefined && isPlainTopic && !/ or |^(?:in|for) /.test(demands)
    ? [withStrictness(demands.replaceAll(", ", "; "), `${context} ${topic}`)]
    : [];
}

/** A table's row reads as a label and sentences. */
function asSentences(text: string): string {
  return normalize(text).replace(" | ", ": ").replaceAll(" | ", "; ");
}

/** JavaScript and React have a strict mode too. */
function withStrictness(text: string, context: string): string {
  const isOfTypes = /typescript|\btype (?:safety|errors)/i.test(`${context} ${text}`) && !/react/i.test(text);
  return isOfTypes ? text.replace(/(?<=^|[:;,] |\b(?:use|enable) )strict mode\b/i, "TypeScript $&") : text;
}
