import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, responsesIn } from "../../src/models/api.js";
import { isError } from "../../src/models/http/model.js";
import { wordsOf } from "../../src/source/text/casing.js";
import { words } from "../../src/source/text/phrases.js";

const PASSWORD = /^(?:hashed|encrypted|user|plain)?(?:password|passwd|pwd)(?:hash|digest|salt)?$/;

/** A password that lets visitors into one of these is its owner's to see and hand out. */
const SHARED = words("link share page room meeting paste album gallery wifi");

export default createRule({
  ...API_RULE,
  name: "no-sensitive-fields",
  description: "passwords and their hashes in response bodies",
  check({ source, report }) {
    // In an error, `password` is the name of the field that was wrong.
    for (const { fields } of responsesIn(source).filter((response) => !isError(response))) {
      for (const { name, holds, parents, holder, at } of fields) {
        const isShared =
          name === "password" &&
          wordsOf(holder ?? parents.at(-1) ?? "").some((word) => SHARED.has(word)) &&
          !/user|owner|account/i.test(holder ?? "");
        if (
          (holds !== "data" && holds !== "text") ||
          isShared ||
          !PASSWORD.test(wordsOf(name).join("")) ||
          parents.some((parent) => /error/i.test(parent))
        )
          continue;
        report(at, `\`${name}\` is sent to the client. Leave it out of the response.`);
      }
    }
  },
});
