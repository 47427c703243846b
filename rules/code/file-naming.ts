import { createRule } from "../../src/engine/create-rule.js";
import { someOf, texts } from "../../src/engine/rule-options.js";
import { onlyHelpsComponents, isNamedForItsClass } from "../../src/models/file-roles.js";
import { chosenStemOf } from "../../src/source/project/dictated-names.js";
import { scopeFilter } from "../../src/source/project/globs.js";
import { baseOf } from "../../src/source/project/names.js";
import { CASES, fitsCase, toCase } from "../../src/source/text/casing.js";
import { enumerate } from "../../src/source/text/phrases.js";

export default createRule({
  name: "file-naming",
  description: "files whose names are not in the given case or form",
  options: { case: someOf(CASES), match: texts(), except: someOf(["helpers", "classes"]) },
  needsOneOf: ["case", "match"],
  reads: () => true,
  needsSyntax: false,
  check({ source, options: { case: cases, match, except }, report }) {
    // Telling an exception parses the file, so it is asked only of a name that is wrong.
    const flag = (message: string): void => {
      if (!except.some((kind) => (kind === "helpers" ? onlyHelpsComponents : isNamedForItsClass)(source)))
        report({ range: source.lines.rangeOf(1) }, message);
    };
    const [base, stem, [preferred]] = [baseOf(source.name), chosenStemOf(source), cases];
    const isAboutPlace = match.some((glob) => glob.includes("/"));
    if (stem !== undefined && preferred && !cases.some((casing) => fitsCase(stem, casing))) {
      const better = base.replace(stem, toCase(stem, preferred));
      flag(`\`${base}\` is not in ${enumerate(cases, "or")}. Rename it to \`${better}\`.`);
    } else if (
      (isAboutPlace || stem !== undefined) &&
      !scopeFilter(match, [], "**")(isAboutPlace ? source.name : base)
    ) {
      flag(`\`${base}\` does not match ${enumerate(match, "or")}. ${isAboutPlace ? "Move" : "Rename"} it.`);
    }
  },
});
