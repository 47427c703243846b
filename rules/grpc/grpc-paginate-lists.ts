import { createRule } from "../../src/engine/create-rule.js";
import { isProto, protoOf } from "../../src/models/grpc/proto.js";
import type { Project } from "../../src/source/project/project.js";
import { sourceAt } from "../../src/source/project/source.js";

const PAGING = /page|pagination|paging|limit|cursor|offset|max_?results/i;

export default createRule({
  name: "grpc-paginate-lists",
  description: "List calls whose request has no paging fields",
  crossFile: true,
  reads: isProto,
  defaultScope: "**/*.proto",
  needsSyntax: false,
  check({ source, report }) {
    const { rpcs, messages } = source.derive(protoOf);
    for (const { name, request, range, streams } of rpcs) {
      if (!/^List(?![a-z])/.test(name) || streams) continue;
      const own = request.replace(/.*\./, "");
      const fields = messages.get(own) ?? (own === "Empty" ? [] : source.project.derive(allMessages).get(own));
      if (fields && ![...fields].some((field) => PAGING.test(field)))
        report({ range }, `\`${name}\` returns everything at once. Give its request \`page_size\` and \`page_token\`.`);
    }
  },
});

function allMessages(project: Project): Map<string, Set<string>> {
  const protos = project.files.names().filter(isProto);
  return new Map(protos.flatMap((name) => [...(sourceAt(project, name)?.derive(protoOf).messages ?? [])]));
}
