import { SERVER_RULE, applicationsIn } from "../../src/http/index.js";
import { isInfrastructure } from "../../src/http/paths.js";
import { createRule } from "../../src/rule/create-rule.js";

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
