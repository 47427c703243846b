import { createRule } from "../../src/engine/create-rule.js";
import { declarationsIn } from "../../src/models/grpc/declarations.js";
import { isProto } from "../../src/models/grpc/proto.js";

export default createRule({
  name: "grpc-versioned-package",
  description: "Packages with no version, and services with no package",
  reads: isProto,
  defaultScope: "**/*.proto",
  needsSyntax: false,
  check({ source, report }) {
    const { package: own, services } = source.derive(declarationsIn);
    if (own && !own.name.split(".").some((part) => /^v\d/.test(part)))
      report(own, "This package has no version. End its name in one, as in shop.orders.v1.");
    for (const range of own ? [] : services)
      report({ range }, "This service has no package, and so no version. Add one, as in `package shop.orders.v1;`.");
  },
});
