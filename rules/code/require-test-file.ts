import { createRule } from "../../src/engine/create-rule.js";
import { flag, someOf } from "../../src/engine/rule-options.js";
import { baseOf, folderOf } from "../../src/source/project/names.js";
import { isTestable, testsOf } from "../../src/source/project/tests.js";

export default createRule({
  name: "require-test-file",
  description: "modules that have no test file",
  options: { suffix: someOf(["test", "spec"]), beside: flag(false) },
  needsSyntax: false,
  check({ source, options: { suffix, beside }, report }) {
    const counts = (test: string): boolean =>
      (suffix.length === 0 || suffix.some((each) => baseOf(test).includes(`.${each}.`))) &&
      (!beside || folderOf(test.replace("__tests__/", "")) === folderOf(source.name));
    if (testsOf(source.project, source.name).some(counts) || !isTestable(source)) return;
    const expected = baseOf(source.name).replace(/\.(?=\w+$)/, `.${suffix[0] ?? "test"}.`);
    report({ range: source.lines.rangeOf(1) }, `This module has no test. Add \`${expected}\`.`);
  },
});
