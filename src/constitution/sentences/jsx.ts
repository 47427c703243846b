import { wordings } from "./clause.js";
import { ALL, FORBIDDEN, MUST, NEVER } from "./vocabulary.js";

const HAS = `(?:(?:${MUST} )?(?:have|has|include|includes|provide|specify|declare|pass|use|set|carry)|needs?|requires?)`;

const MAP = "`?(?:array)?\\.?map(?:\\(\\))?`?";
const ITEMS = `(?:(?:jsx |react |rendered )?lists?(?: items?| elements?| rendering)?|mapped (?:jsx|elements|components)|(?:jsx|jsx elements?|elements?|items?|components?) (?:rendered |returned )?(?:in|by|from|with) (?:an? )?(?:lists?|loops?|arrays?|${MAP})|${MAP}(?: calls?)? (?:rendering|returning|that (?:render|return)s?) jsx)`;
const INDEX = "(?:the |an )?(?:array )?ind(?:ex|exes|ices)";
const KEY =
  "(?:an? )?(?<qualities>(?:(?:unique|stable),? (?:and )?)*)`?keys?`?(?: (?:props?|attributes?))?(?: with (?:an? )?(?:unique|stable) values?)?";
const NOT_INDEX = `(?<notIndex> \\((?:not|never) ${INDEX}\\)|,? (?:and )?(?:not|never|that is not|other than) ${INDEX})?`;

const EFFECT = "`?useEffect(?:\\(\\))?`?(?: hooks?| calls?)?|(?:react )?effects?(?: hooks?)?";
const DEPENDENCIES = "(?:an? |its |their )?(?:explicit )?(?:dependency|dependencies|deps) (?:arrays?|lists?)";

const IMAGES = "images?|`?<?img(?: ?/)?>?`?(?: (?:tags?|elements?))?|image (?:tags?|elements?)";
const ALT =
  "(?:an? )?(?<worth>(?:descriptive|meaningful|appropriate|proper) )?`?alt`?(?: (?:text|attributes?|props?))?";

/** List keys, effect dependencies and alt text. */
export const JSX = [
  ...wordings([`${ALL}${ITEMS} ${HAS} ${KEY}${NOT_INDEX}`], ({ qualities = "", notIndex }) => {
    const allowIndex = notIndex === undefined && !/stable/i.test(qualities);
    return [
      {
        keys: { use: "require-list-keys", options: { allowIndex } },
        reports: `JSX list items with no key${allowIndex ? "" : ", or with their index as the key"}`,
      },
    ];
  }),
  ...wordings(
    [
      `(?:${NEVER} use|no|avoid(?: using)?) ${INDEX} as (?:an? |the )?(?:react |list )?keys?(?: props?)?`,
      `${INDEX} (?:as keys? ${FORBIDDEN}|${NEVER} be used as (?:an? )?keys?)`,
    ],
    () => [
      {
        keys: { use: "require-list-keys", options: { allowMissing: true } },
        reports: "JSX list items with their index as the key",
      },
    ],
  ),
  ...wordings(
    [
      `${ALL}(?:${EFFECT}) ${HAS} ${DEPENDENCIES}(?: \\((?:not missing |as )?(?:the |a |its )?second argument\\))?`,
      `(?:no|${NEVER} (?:use|call)) (?:${EFFECT}) without ${DEPENDENCIES}`,
    ],
    () => [{ keys: { use: "require-effect-deps" }, reports: "effects with no dependency array" }],
  ),
  ...wordings(
    [
      `${ALL}(?:${IMAGES}) ${HAS} ${ALT}`,
      `no (?:${IMAGES}) without ${ALT}`,
      `(?:provide |include )?${ALT}(?: (?:is |are )?required)? (?:on|for) ${ALL}(?:${IMAGES})`,
    ],
    ({ worth }) => [
      {
        keys: { use: "require-alt-text" },
        reports: "JSX images with no `alt`",
        isPartial: worth !== undefined,
        survives: "views",
      },
    ],
  ),
];
