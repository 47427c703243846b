import { createRule } from "../../src/engine/create-rule.js";
import { oneOf } from "../../src/engine/rule-options.js";
import { API_RULE, handlersIn, neighboursOf } from "../../src/models/api.js";
import { caseOf, fieldNamesOf, usual } from "../../src/models/http/conventions.js";
import { serves } from "../../src/models/http/kinds.js";
import { toCase } from "../../src/source/text/casing.js";

export default createRule({
  ...API_RULE,
  name: "consistent-field-case",
  description: "field and query names in a case unlike the others",
  options: { case: oneOf(["usual", "camelCase", "snake_case"], "usual") },
  check({ source, options, settings, report }) {
    const own = handlersIn(source).filter((handler) => !serves(handler, settings, "webhook", "callback"));
    const names = fieldNamesOf(own).filter(({ at }) => at.file === source.name);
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
