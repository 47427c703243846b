import { createRule } from "../../src/engine/create-rule.js";
import { API_RULE, routesIn } from "../../src/models/api.js";
import { actionIn } from "../../src/models/http/actions.js";
import { isRest } from "../../src/models/http/kinds.js";
import { isSingularNoun, pluralOf } from "../../src/models/http/paths.js";
import { wordsOf } from "../../src/source/text/casing.js";

const IDENTIFIER = /^:(?:\w*(?:id|Id|ID)|slug|uuid|\w*[nN]ame|\w*[nN]umber)$/;

export default createRule({
  ...API_RULE,
  name: "plural-resources",
  description: "collections that are named in the singular",
  check({ source, settings, report }) {
    for (const route of routesIn(source)) {
      const { segments, isComplete } = route;
      segments.forEach((segment, index) => {
        const [before, after] = [segments[index - 1], segments[index + 1]];
        // In `/orders/customer/:id`, the word says what the orders are looked up by.
        const qualifies = before
          ? !before.isParameter && /s$/.test(before.text)
          : !isComplete && segments.length === 2 && after?.text !== ":id";
        if (!IDENTIFIER.test(after?.text ?? "") || qualifies || !isSingularNoun(segment) || !isRest(route, settings))
          return;
        // A verb is another article's matter, and has no plural. Nor is anything posted to a member: `POST /impersonate/:id`.
        const isDeed =
          actionIn(route, true)?.segment === segment || (route.method === "POST" && after === segments.at(-1));
        if (isDeed || namesAnother(after?.text ?? "", segment.text)) return;
        report(
          segment.at,
          `\`/${segment.text}\` holds many, and is named for one. Use \`/${pluralOf(segment.text)}\`.`,
        );
      });
    }
  },
});

/** In `/epub/:bookId`, the ID is a book's, and the word before it says what is wanted of the book. */
function namesAnother(parameter: string, segment: string): boolean {
  const owner = wordsOf(parameter).slice(0, -1);
  return owner.length > 0 && !owner.some((word) => segment.toLowerCase().includes(word.slice(0, 3)));
}
