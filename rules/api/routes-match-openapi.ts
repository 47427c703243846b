import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE } from "../../src/models/api.js";
import { documentNames } from "../../src/models/openapi/contracts.js";
import { driftAround } from "../../src/models/openapi/drift.js";
import { enumerate } from "../../src/source/text/phrases.js";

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
