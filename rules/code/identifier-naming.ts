import { createRule } from "../../src/engine/create-rule.js";
import { someOf, texts } from "../../src/engine/rule-options.js";
import { declaredNames, NAME_KINDS } from "../../src/source/syntax/declarations.js";
import { type Case, fitsCase, toCase, wordsOf } from "../../src/source/text/casing.js";
import { enumerate } from "../../src/source/text/phrases.js";

const cases = someOf(["camelCase", "PascalCase", "snake_case", "UPPER_CASE"]);

export default createRule({
  name: "identifier-naming",
  description: "declared names that are not in the case given for their kind",
  options: {
    functions: cases,
    components: cases,
    classes: cases,
    types: cases,
    constants: cases,
    variables: cases,
    booleans: texts(),
  },
  needsOneOf: [...NAME_KINDS, "booleans"],
  check({ source, options, report }) {
    for (const { id, kind, isBoolean, fixed } of declaredNames(source)) {
      const at = { range: [id.range[0], id.range[0] + id.name.length] as const };
      const name = id.name.replace(/^[_$]+|[_$]+$/g, "");
      const asVariable = kind === "variables" || (kind === "constants" && options.constants.length === 0);
      const wanted = options[asVariable ? "variables" : kind];
      const customary: Case[] =
        !asVariable || !fixed ? [] : fixed === "value" ? ["UPPER_CASE"] : ["UPPER_CASE", "PascalCase"];
      const [preferred] = wanted;
      if (name && preferred && ![...wanted, ...customary].some((casing) => fitsCase(name, casing))) {
        report(at, `\`${id.name}\` is not in ${enumerate(wanted, "or")}. Rename it to \`${toCase(name, preferred)}\`.`);
      }
      if (isBoolean && options.booleans.length > 0 && !options.booleans.includes(wordsOf(name)[0] ?? "")) {
        report(at, `\`${id.name}\` is a boolean. Start its name with ${enumerate(options.booleans, "or")}.`);
      }
    }
  },
});
