import { createRule } from "../../src/engine/create-rule.js";
import { openCorsIn } from "../../src/models/http/cors.js";
import { isTest } from "../../src/source/project/names.js";

export default createRule({
  name: "no-open-cors",
  description: "CORS settings that allow any origin together with credentials",
  crossFile: true,
  mentions: /cors|access-control-allow-origin/i,
  check({ source, report }) {
    for (const node of isTest(source.name) ? [] : openCorsIn(source)) {
      report(
        node,
        "Credentials go with any origin. An echoed one lets every site act as the user, and browsers refuse `*`. List the origins.",
      );
    }
  },
});
