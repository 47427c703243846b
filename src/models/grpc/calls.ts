import type { Source } from "../../source/project/source.js";
import { is, keyOf, type Of, unwrap } from "../../source/syntax/nodes.js";
import { argumentsOf, evaluate } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { propertiesOf } from "../values/members.js";
import { originsOf } from "../values/origins.js";
import { type Argument, type Expression, trailOf } from "../values/value.js";

const GRPC = /^(?:@grpc\/grpc-js|grpc)$/;
const HOUSEKEEPING = /^(?:close|getChannel|waitForReady)$/;

/** Calls on a gRPC client that wait for one answer, and are plainly given no deadline. */
export function callsWithoutDeadline(source: Source): Of<"CallExpression">[] {
  const frame = Frame.of(source);
  return source.tree.all("CallExpression").filter((node) => {
    const callee = unwrap(node.callee);
    // A call with no callback is a stream, which may be meant to stay open.
    if (node.arguments.length < 2 || !is(callee, "MemberExpression") || HOUSEKEEPING.test(keyOf(callee) ?? ""))
      return false;
    const args = argumentsOf({ node, frame });
    return (
      evaluate(args.at(-1)).kind === "function" &&
      makersOf({ node: callee.object, frame }).some(isPlainClient) &&
      !args.slice(1, -1).some(mayHoldDeadline)
    );
  });
}

function makersOf(receiver: Expression): Expression[] {
  const value = evaluate(receiver);
  const last = value.kind === "external" ? value.steps.at(-1) : undefined;
  return last && "call" in last ? [last.call] : originsOf(receiver);
}

/** Generated clients have any name, but all are made from an address and credentials. Interceptors can set deadlines. */
function isPlainClient({ node, frame }: Expression): boolean {
  if (!is(node, "NewExpression") || /interceptor|service_config/i.test(frame.source.textOf(node))) return false;
  const [, credentials, options] = argumentsOf({ node, frame });
  const value = evaluate(credentials);
  const isGrpc = value.kind === "external" && GRPC.test(value.origin) && /credentials/i.test(trailOf(value));
  return isGrpc && (!options || ("node" in options && is(options.node, "ObjectExpression")));
}

function mayHoldDeadline(argument: Argument): boolean {
  const value = evaluate(argument);
  if (value.kind !== "object") return value.kind !== "external" || !trailOf(value).includes("Metadata");
  const { known, rest } = propertiesOf(value);
  return rest.length > 0 || known.has("deadline");
}
