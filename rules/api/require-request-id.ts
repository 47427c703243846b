import { createRule } from "../../src/engine/create-rule.js";
import { applicationsIn, SERVER_RULE } from "../../src/models/api.js";
import { isInfrastructure } from "../../src/models/http/paths.js";

export default createRule({
  ...SERVER_RULE,
  name: "require-request-id",
  description: "applications that give requests no ID",
  check({ source, report }) {
    for (const application of applicationsIn(source)) {
      if (application.routes.every(isInfrastructure) || application.mentions("request ID")) continue;
      report(
        application.at,
        "A client's report cannot be matched to this application's logs. Give each request an ID.",
      );
    }
  },
});
