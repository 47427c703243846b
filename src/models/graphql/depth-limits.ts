import type { Source } from "../../source/project/source.js";
import { type Call, is } from "../../source/syntax/nodes.js";
import { argumentsOf, evaluate, valueOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { elementsOf, propertiesOf, propertyOf } from "../values/members.js";
import { type Argument, trailOf, type Value } from "../values/value.js";

/** A package, then the export that makes a server. */
const MAKERS =
  /^(?:(?:@apollo\/server|apollo-server[\w-]*) ApolloServer|(?:graphql-yoga|@graphql-yoga\/\w+) (?:createYoga|createServer|GraphQLServer)|(?:express|koa)-graphql (?:graphqlHTTP)?|graphql-http\S* createHandler|@hono\/graphql-server graphqlServer|@nestjs\/graphql GraphQLModule\.forRoot)$/;
const LIMIT = /depth|complexity|cost|armor|persisted(?:Operations|Documents)|onlyPersisted/i;

/** The calls that make a GraphQL server whose options are all in sight, and hold no limit. */
export function unlimitedServersIn(source: Source): Call[] {
  const frame = Frame.of(source);
  return source.tree.all("CallExpression", "NewExpression").filter((node) => {
    const args = (): Argument[] => argumentsOf({ node, frame });
    const isMercurius =
      is(node, "CallExpression") && node.arguments.length === 2 && originOf(evaluate(args()[0])) === "mercurius ";
    if (!isMercurius && !MAKERS.test(originOf(valueOf(node.callee, frame)))) return false;
    const options = evaluate(args()[isMercurius ? 1 : 0]);
    if (options.kind !== "object" || propertiesOf(options).rest.length > 0 || LIMIT.test(source.textOf(node)))
      return false;
    // A subgraph is reached through a router, which is where the limit belongs.
    const lists = ["validationRules", "plugins"].flatMap((name) => propertyOf(options, name) ?? []);
    return (
      !/subgraph|federat/i.test(source.text) &&
      !lists.flatMap((list) => elementsOf(evaluate(list)) ?? [list]).some(mayLimit)
    );
  });
}

function originOf(value: Value): string {
  return value.kind === "external" ? `${value.origin} ${trailOf(value).replace(/^default\.?/, "")}` : "";
}

/** Whether a rule or plugin is a limit, or is not known. */
function mayLimit(argument: Argument): boolean {
  const value = evaluate(argument);
  const code = [argument, value.kind === "instance" ? value.of : value].flatMap((each) =>
    "node" in each ? [each.frame.source.textOf(each.node)] : [],
  );
  return value.kind === "unknown" || LIMIT.test([originOf(value), ...code].join(" "));
}
