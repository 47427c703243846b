import type { GraphQLArgument, GraphQLInputField, GraphQLSchema } from "graphql";
import { graphql } from "../../models/graphql/documents.js";

/** A change, in the shape in which `graphql` gives one. */
export interface Found {
  type: string;
  description: string;
}

const OPERATIONS = { query: "getQueryType", mutation: "getMutationType", subscription: "getSubscriptionType" } as const;

/** What makes a valid query invalid, and `findBreakingChanges` does not find. */
export function furtherBreaks(was: GraphQLSchema, now: GraphQLSchema): Found[] {
  const { isInputObjectType, isNonNullType, isRequiredArgument } = graphql();
  const inputs = inputsOf(now);
  const required = [...inputsOf(was)].filter(([name, old]) => {
    const current = inputs.get(name);
    return current && isNonNullType(old.type) && !isRequiredArgument(old) && isRequiredArgument(current);
  });
  const narrowed = Object.values(was.getTypeMap()).filter((old) => {
    const current = now.getType(old.name);
    return isInputObjectType(old) && isInputObjectType(current) && !old.isOneOf && current.isOneOf;
  });
  const roots = Object.entries(OPERATIONS).flatMap(([operation, getter]) => {
    const [old, current] = [was[getter](), now[getter]()];
    // A root that is gone altogether is a type that was removed.
    return old && now.getType(old.name) && old.name !== current?.name
      ? `${old.name} is no longer the ${operation} root.`
      : [];
  });
  return [
    ...required.map(([name]) => ({ type: "DEFAULT", description: `${name} lost its default, and is now required.` })),
    ...narrowed.map(({ name }) => ({ type: "ONE_OF", description: `${name} now takes only one of its fields.` })),
    ...roots.map((description) => ({ type: "ROOT", description })),
  ];
}

/** The arguments and input fields, by the names that `graphql` has for them. */
function inputsOf(schema: GraphQLSchema): Map<string, GraphQLArgument | GraphQLInputField> {
  const { isInputObjectType, isInterfaceType, isObjectType } = graphql();
  const inputs = new Map<string, GraphQLArgument | GraphQLInputField>();
  for (const type of Object.values(schema.getTypeMap())) {
    if (isInputObjectType(type))
      for (const field of Object.values(type.getFields())) inputs.set(`${type.name}.${field.name}`, field);
    for (const field of isObjectType(type) || isInterfaceType(type) ? Object.values(type.getFields()) : [])
      for (const each of field.args) inputs.set(`${type.name}.${field.name} arg ${each.name}`, each);
  }
  for (const { name, args } of schema.getDirectives())
    for (const each of args) inputs.set(`@${name} arg ${each.name}`, each);
  return inputs;
}
