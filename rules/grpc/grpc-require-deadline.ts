import { createRule } from "../../src/engine/create-rule.js";
import { callsWithoutDeadline } from "../../src/models/grpc/calls.js";
import { isScript } from "../../src/source/project/names.js";
import { isTest } from "../../src/source/project/roles.js";
import { dependenciesAt } from "../../src/source/project/packages.js";

export default createRule({
  name: "grpc-require-deadline",
  description: "gRPC client calls with no deadline",
  reads: isScript,
  check({ source, report }) {
    const { project, name, text } = source;
    const mayCall = text.includes("grpc") || [...dependenciesAt(project, name)].some((each) => each.includes("grpc"));
    for (const { callee } of mayCall && !isTest(name) ? callsWithoutDeadline(source) : [])
      report(callee, "This call waits for ever if the server does not answer. Pass `{ deadline }`.");
  },
});
