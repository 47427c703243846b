import { createRule } from "../../src/engine/create-rule.js";
import { someOf } from "../../src/engine/rule-options.js";
import { Frame } from "../../src/models/values/frame.js";
import { MARKUP_SINKS, markupWritesIn } from "../../src/models/values/markup-sinks.js";
import { rawDataIn } from "../../src/models/values/markup.js";

const REMEDIES = {
  innerHTML: "Set `textContent`",
  outerHTML: "Set `textContent`",
  setHTMLUnsafe: "Set `textContent`",
  insertAdjacentHTML: "Use `insertAdjacentText`",
  dangerouslySetInnerHTML: "Render it as a child",
};

export default createRule({
  name: "no-raw-markup",
  description: "data that is put into a page as markup without being escaped",
  mentions: /(?:inner|outer)HTML(?:["']\])?\s*[+|?&]*=(?!=)|insertAdjacentHTML|setHTMLUnsafe|dangerouslySetInnerHTML/,
  repairable: true,
  options: { sinks: someOf(MARKUP_SINKS, ["innerHTML", "outerHTML"]) },
  check({ source, options, report }) {
    if (!options.sinks.some((sink) => source.text.includes(sink))) return;
    for (const { sink, node, markup } of markupWritesIn(Frame.of(source))) {
      if (options.sinks.includes(sink) && rawDataIn(markup))
        report(node, `Markup built from data can carry a script. ${REMEDIES[sink]}, or sanitize it first.`);
    }
  },
});
