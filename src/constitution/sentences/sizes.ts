import { type Clause, type Wording, inWords, wordings } from "./clause.js";
import { inPlace, TESTS } from "./places.js";
import { ALL, IN, MAY, MUST, NEVER } from "./vocabulary.js";

const NUMBERS = "one two three four five six seven eight nine ten".split(" ");
const TENS = "twenty thirty forty fifty sixty".split(" ");

const WHAT =
  "(?<what>functions?(?: (?:and|or) methods?| bod(?:y|ies))?|(?:source )?files?|modules?|(?:react )?components?)";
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
  const isComponent = /component/i.test(what);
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
  const keys =
    isFunction || isComponent
      ? { use: "function-length", options: { max: limit, ...(codeOnly && { codeOnly }) } }
      : { use: "max-lines", options: { max: limit, ...(codeOnly && { skipBlankLines: true, skipComments: true }) } };
  const reports = `${isFunction || isComponent ? "functions" : "files"} of more than ${limit} lines${codeOnly ? " of code" : ""}`;
  // A component is a function, and the long functions of a file with JSX are its components.
  const scope = ["**/*.{jsx,tsx}"];
  const ofComponents = { scope, exclude: TESTS, grounds: [{ name: "JSX", globs: scope }], isPartial: true };
  return inPlace(place, [{ keys, reports, ...(isComponent && ofComponents) }]);
}

const LIMITING = /\b(?:max(?:imum)?|limit(?:ed)?|under|below|less than|at most|or fewer|within)\b|[<≤]/i;
const LIMIT_WORDS =
  "0 max maximum limit limited under below less than most or fewer within < <= ≤ keep kept stay remain per";

function limitIn(sentence: string): Record<string, string | undefined> {
  return { number: /\d+/.exec(sentence)?.[0], below: /\b(?:under|below|less than)\b|<(?!=)/i.exec(sentence)?.[0] };
}

/** "Keep functions small and focused (max 50 lines)". */
const lengthInWords = inWords(
  {
    needs: [/^\D*\d+ lines\D*$/i, LIMITING],
    words: `${LIMIT_WORDS} function functions file lines length size long`,
    more: "small short focused concise single-purpose methods",
  },
  (sentence) => {
    const [what, other] = new Set(sentence.toLowerCase().match(/\b(?:function|file)/g));
    const unit = /lines(?: of code)?/i.exec(sentence)?.[0];
    return what === undefined || other !== undefined ? undefined : read({ ...limitIn(sentence), what, unit });
  },
);

/** A limit that one of ESLint's own rules measures. */
function measured(use: string, needs: RegExp, own: string, what: string): Wording {
  const limit = inWords({ needs: [needs, /^\D*\d+\D*$/, LIMITING], words: `${LIMIT_WORDS} ${own}` }, (sentence) => {
    const { number, below } = limitIn(sentence);
    const max = Number(number) - (below ? 1 : 0);
    return max < 1 ? undefined : [{ keys: { use, options: max }, reports: `${what} above ${max}` }];
  });
  return (sentence) => limit(sentence.replace(new RegExp(`${NEVER} exceed`, "i"), "at most"));
}

const exactSizes = wordings(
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

/** Limits on the lines of a function or file, and on a function's parameters, branches and nesting. */
export const SIZES = [
  ...exactSizes,
  lengthInWords,
  measured("complexity", /cyclomatic/i, "cyclomatic complexity function functions method", "a cyclomatic complexity"),
  measured("max-depth", /nesting/i, "nesting depth levels deep function functions", "a nesting of blocks"),
];
