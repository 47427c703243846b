import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { missingFilesIn, usesOfName } from "../../src/models/values/code-names.js";
import { type Family, faultInName, readName } from "../../src/models/values/written-names.js";
import { requireAliases } from "../../src/source/project/resolve.js";

const DEEDS: Partial<Record<Family, string>> = {
  database: "queries the database",
  http: "sends an HTTP request",
  log: "writes to the log",
  shell: "runs a shell",
  sql: "runs SQL that is given as text",
};

export default createRule({
  name: "restricted-calls",
  description: "uses of named APIs, database queries and HTTP requests that are denied",
  options: { deny: texts() },
  needsOneOf: ["deny"],
  repairable: true,
  fixable: true,
  refuses: ({ deny }) => deny.map(faultInName).find(Boolean),
  lacks(project, { deny }) {
    const [file] = deny.flatMap((entry) => missingFilesIn(entry, project));
    return file && `\`${file}\` is not in the project. Correct the path in \`deny\`.`;
  },
  check({ source, options: { deny }, report }) {
    if (deny.flatMap(readName).some((name) => "family" in name || name.home !== undefined)) requireAliases(source);
    for (const entry of deny) {
      for (const { node, family } of usesOfName(entry, source))
        report(
          node,
          family ? `This ${DEEDS[family] ?? ""}. Move it to a file that may.` : `\`${entry}\` may not be used here.`,
        );
    }
  },
});
