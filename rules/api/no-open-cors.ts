import { createRule } from "../../src/engine/create-rule.js";
import { openCorsIn } from "../../src/models/http/cors.js";
import { isTest } from "../../src/source/project/roles.js";
import { specifiersIn } from "../../src/source/text/specifiers.js";

/** Packages that answer in the place of a server. */
const STAND_INS = /^(?:nock|msw|miragejs|fetch-mock|mockttp)(?:\/|$)/;

export default createRule({
  name: "no-open-cors",
  description: "CORS settings that allow any origin together with credentials",
  mentions: /cors|access-control-allow-origin/i,
  check({ source, report }) {
    const isForTests = isTest(source.name) || specifiersIn(source.text).some((each) => STAND_INS.test(each));
    for (const node of isForTests ? [] : openCorsIn(source)) {
      report(
        node,
        "Credentials go with any origin. An echoed one lets every site act as the user, and browsers refuse `*`. List the origins.",
      );
    }
  },
});
