import { type Clause, wordings } from "./clause.js";
import { inPlace } from "./places.js";
import { ALL, IN, MAY, MUST, NEVER } from "./vocabulary.js";

const NUMBERS = "one two three four five six seven eight nine ten".split(" ");
const TENS = "twenty thirty forty fifty sixty".split(" ");

const WHAT = "(?<what>functions?(?: (?:and|or) methods?| bod(?:y|ies))?|(?:source )?files?|modules?)";
const SUBJECT = `${WHAT}(?: (?:length|size))?(?: ${IN} (?<place>\\S+))?`;
const NUMBER = `(?<number>\\d{1,3}(?:,?\\d{3})?|${[...NUMBERS, ...TENS].join("|")})`;
const AMOUNT = `${NUMBER}[ -](?<unit>lines?(?: of code)?|loc|param(?:eter)?s?|arg(?:ument)?s?)(?: long| in length| each)?`;
const OVER =
  "(?:exceed(?:s|ing)?|(?:(?:be|is|are|grow|go|run) )?(?:(?:longer|larger|bigger|more) than|over|beyond|above)|(?:have|has|take|accept|span|contain|with) (?:more than|over))";
const HAS = `(?:(?:${MUST}|may|can) )?(?:(?:be|is|are|stay|remain|have|has|take|accept|span|contain)(?: kept)? )?`;
const AT_MOST =
  "(?:at most|no (?:more|longer|larger) than|up to|within|limited to|capped at|(?:a )?max(?:imum)?(?: of)?|<=|≤)";
const BELOW = "(?<below>under|below|(?:less|fewer|shorter|smaller) than|<)";

function read({
  what = "",
  number = "",
  unit = "",
  below,
  place,
}: Record<string, string | undefined>): Clause[] | undefined {
  const word = number.toLowerCase();
  const stated =
    NUMBERS.indexOf(word) + 1 ||
    (TENS.includes(word) ? (TENS.indexOf(word) + 2) * 10 : Number(number.replace(",", "")));
  const max = below ? stated - 1 : stated;
  const isFunction = /^function/i.test(what);
  if (max < 1) return undefined;
  if (!/^l/i.test(unit)) {
    return isFunction
      ? inPlace(place, [
          { keys: { use: "max-params", options: { max } }, reports: `functions with more than ${max} parameters` },
        ])
      : undefined;
  }
  const codeOnly = /code|loc/i.test(unit);
  // The lines that open and close a function are counted, and a limit on its body leaves them out.
  const limit = /bod/i.test(what) ? max + 2 : max;
  const keys = isFunction
    ? { use: "function-length", options: { max: limit, ...(codeOnly && { codeOnly }) } }
    : { use: "max-lines", options: { max: limit, ...(codeOnly && { skipBlankLines: true, skipComments: true }) } };
  const reports = `${isFunction ? "functions" : "files"} of more than ${limit} lines${codeOnly ? " of code" : ""}`;
  return inPlace(place, [{ keys, reports }]);
}

/** Limits on the lines of a function or file, and on a function's parameters. */
export const SIZES = wordings(
  [
    `${ALL}${SUBJECT} ${NEVER} ${OVER} ${AMOUNT}`,
    `(?:no|avoid) ${SUBJECT} (?:${MAY} )?${OVER} ${AMOUNT}`,
    `${ALL}${SUBJECT}:? ${HAS}(?:${AT_MOST}|${BELOW}) ?${AMOUNT}`,
    `${ALL}${SUBJECT}:? ${HAS}${AMOUNT} (?:or (?:fewer|less|shorter)|at most|max(?:imum)?)`,
    `(?:keep|limit) ${ALL}${SUBJECT} (?:to |(?:to )?${AT_MOST} |${BELOW} )${AMOUNT}(?: or (?:fewer|less))?`,
    `(?:the )?max(?:imum)? ${WHAT} (?:length|size)(?: is| of|:)? ${AMOUNT}`,
    `(?:${AT_MOST}|${BELOW}) ${AMOUNT} (?:per|in (?:a|any|each)) ${WHAT}`,
  ],
  read,
);
