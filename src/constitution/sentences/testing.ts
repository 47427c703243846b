import { every, wordings } from "./clause.js";
import { inPlace } from "./places.js";
import { MUST, splitList, unquote } from "./vocabulary.js";

const HAS = `(?:${MUST} (?:have|come with)|has|have|needs?|requires?)`;
const WHICH =
  "(?:an? |its own |at least one )?(?:(?:corresponding|matching|accompanying|associated|(?<near>co-?located|sibling|adjacent)) )?";
const BESIDE = "(?<beside> (?:next to|beside|alongside) (?:it|them))?";

/** "All code has tests" does not ask for a file of tests to each module. */
const unlessAbout = /\ball (?:\w+ )?code\b/i;

/** "Every file has a test". */
export const TESTING = wordings(
  [
    `(?:every|each|all) (?<subject>.+?) ${HAS} ${WHICH}(?:unit )?(?:tests?|specs?)(?: files?)?${BESIDE}`,
    `(?:every|each|all) (?<subject>.+?) ${HAS} ${WHICH}(?<suffixes>[\`*.].+?)(?: (?:test )?files?)?${BESIDE}`,
  ],
  ({ subject, suffixes, near, beside }) => {
    const suffix =
      suffixes === undefined
        ? []
        : every(splitList(suffixes), (item) => /^\*?\.(test|spec)(?:\.(?:[jt]sx?|\*))?$/.exec(unquote(item))?.[1]);
    const options = { ...(suffix?.length && { suffix }), ...((near ?? beside) && { beside: true }) };
    const reports = `modules with no test file${options.beside ? " beside them" : ""}`;
    return suffix && inPlace(subject, [{ keys: { use: "require-test-file", options }, reports, unlessAbout }]);
  },
);
