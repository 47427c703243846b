import { callsWithoutDeadline } from "../../src/grpc/calls.js";
import { dependenciesAt } from "../../src/project/packages.js";
import { isScript, isTest } from "../../src/project/names.js";
import { createRule } from "../../src/rule/create-rule.js";

export default createRule({
  name: "grpc-require-deadline",
  description: "gRPC client calls with no deadline",
  crossFile: true,
  reads: isScript,
  check({ source, report }) {
    const { project, name, text } = source;
    const mayCall = text.includes("grpc") || [...dependenciesAt(project, name)].some((each) => each.includes("grpc"));
    for (const { callee } of mayCall && !isTest(name) ? callsWithoutDeadline(source) : [])
      report(callee, "This call waits for ever if the server does not answer. Pass `{ deadline }`.");
  },
});
