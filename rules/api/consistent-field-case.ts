import { caseOf, fieldNamesOf, usual } from "../../src/http/habits.js";
import { API_RULE, handlersIn, neighboursOf } from "../../src/http/index.js";
import { createRule } from "../../src/rule/create-rule.js";
import { oneOf } from "../../src/rule/options.js";
import { toCase } from "../../src/text/casing.js";

export default createRule({
  ...API_RULE,
  name: "consistent-field-case",
  description: "field and query names in a case unlike the others",
  options: { case: oneOf(["usual", "camelCase", "snake_case"], "usual") },
  check({ source, options, report }) {
    const names = fieldNamesOf(handlersIn(source)).filter(({ at }) => at.file === source.name);
    if (names.length === 0) return;
    const wanted =
      options.case === "usual"
        ? usual(fieldNamesOf(neighboursOf(source, Infinity)).map(({ name }) => caseOf(name)))
        : options.case;
    for (const { name, at } of names) {
      if (wanted && caseOf(name) !== wanted)
        report(at, `This API's names are in ${wanted}, and \`${name}\` is not. Use \`${toCase(name, wanted)}\`.`);
    }
  },
});
