import { createRule } from "../../src/engine/create-rule.js";
import { applicationsIn, SERVER_RULE } from "../../src/models/api.js";
import { isInfrastructure } from "../../src/models/http/paths.js";

export default createRule({
  ...SERVER_RULE,
  name: "require-rate-limit",
  description: "applications with no rate limiter",
  check({ source, report }) {
    for (const application of applicationsIn(source)) {
      if (application.routes.every(isInfrastructure) || application.mentions("rate limit")) continue;
      report(application.at, "One client can call this application as often as it likes. Add a rate limiter.");
    }
  },
});
