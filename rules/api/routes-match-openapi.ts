import { API_RULE } from "../../src/http/index.js";
import { documentNames } from "../../src/openapi/contracts.js";
import { driftAround } from "../../src/openapi/drift.js";
import { createRule } from "../../src/rule/create-rule.js";
import { texts } from "../../src/rule/options.js";
import { enumerate } from "../../src/text/phrases.js";

export default createRule({
  ...API_RULE,
  name: "routes-match-openapi",
  description: "routes with no operation in the OpenAPI document, and operations with no route",
  options: { documents: texts(["**"]) },
  lacks: (project, { documents }) =>
    documentNames(project, documents).length > 0
      ? undefined
      : "It finds no OpenAPI document. Add one, or correct `documents`.",
  check({ source, options, report }) {
    const { undocumented, unserved, names } = driftAround(source, options.documents);
    for (const { at, method, path } of undocumented)
      report(
        at,
        `\`${method} ${path}\` is not documented. Add it to ${enumerate(names, "or", 3)}, or remove the route.`,
      );
    for (const { at, method, path } of unserved)
      report(at, `No route serves \`${method} ${path}\`. Add one, or remove the operation.`);
  },
});
