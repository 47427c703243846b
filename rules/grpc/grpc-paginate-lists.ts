import { createRule } from "../../src/engine/create-rule.js";
import { resolveType } from "../../src/models/grpc/names.js";
import { isProto, protoOf } from "../../src/models/grpc/proto.js";

const PAGING = /page|pagination|paging|limit|cursor|offset|max_?results/i;

export default createRule({
  name: "grpc-paginate-lists",
  description: "List calls whose request has no paging fields",
  reads: isProto,
  defaultScope: "**/*.proto",
  needsSyntax: false,
  mentions: /\bList/,
  check({ source, report }) {
    for (const service of source.derive(protoOf).definitions) {
      for (const { name, request, at, givesStream } of service.methods) {
        if (!/^List(?![a-z])/.test(name) || givesStream) continue;
        const fields = request.endsWith("google.protobuf.Empty") ? [] : resolveType(source, service, request)?.members;
        if (fields && !fields.some((field) => PAGING.test(field.name)))
          report(at, `\`${name}\` returns everything at once. Give its request \`page_size\` and \`page_token\`.`);
      }
    }
  },
});
