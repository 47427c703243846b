import type * as GraphQL from "graphql";
import { FormatFault } from "../../source/project/format-fault.js";
import { isScript } from "../../source/project/names.js";
import { isForTests, isTest } from "../../source/project/roles.js";
import type { Project } from "../../source/project/project.js";
import { readSource, type Source } from "../../source/project/source.js";
import { SyntaxFault } from "../../source/syntax/parse.js";
import { groupBy } from "../../source/text/groups.js";
import type { Site } from "../http/model.js";
import { documentsIn, graphql, isSchemaFile } from "./documents.js";

/** What the rules about schemas have in common. */
export const SCHEMA_RULE = {
  reads: (name: string): boolean => isScript(name) || isSchemaFile(name),
  defaultScope: "**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,graphql,graphqls,gql,GRAPHQL,GQL}",
};

/** A field, an argument or an enum's value. */
export interface Member {
  name: string;
  at: Site;
  /** The named type, inside any list. */
  type: string;
  isList: boolean;
  isRequired: boolean;
  args: Member[];
  deprecation: { at: Site; reason: string | undefined } | undefined;
}

export interface Type {
  name: string;
  kind: "object" | "interface" | "union" | "input" | "enum" | "scalar";
  at: Site;
  members: Member[];
  /** The operation that it is the root of, where a `schema` block beside it says so or its name does. */
  root: string | undefined;
}

export function holdsSchema(name: string): boolean {
  return isSchemaFile(name) ? !isForTests(name) : isScript(name) && !isTest(name);
}

/** The types that a file defines or extends. */
export function typesIn(source: Source): Type[] {
  const documents = holdsSchema(source.name) ? documentsIn(source) : [];
  return documents.flatMap(({ definitions, offset }) => {
    const siteOf = ({ loc }: GraphQL.ASTNode): Site => ({
      file: source.name,
      range: [offset + (loc?.start ?? 0), offset + (loc?.end ?? 0)],
    });
    const roots = definitions.flatMap((node) => ("operationTypes" in node ? (node.operationTypes ?? []) : []));
    return definitions.flatMap((node) => {
      if (!graphql().isTypeDefinitionNode(node) && !graphql().isTypeExtensionNode(node)) return [];
      const name = node.name.value;
      const members = ("fields" in node ? node.fields : "values" in node ? node.values : undefined) ?? [];
      const declared = roots.find(({ type }) => type.name.value === name)?.operation;
      return {
        name,
        kind: /^(?:Input|Object|Interface|Union|Enum|Scalar)/.exec(node.kind)?.[0].toLowerCase() as Type["kind"],
        at: siteOf(node.name),
        members: members.map((member) => memberOf(member, siteOf)),
        root: declared ?? /^(?:Root)?(Query|Mutation|Subscription)(?:Root)?$/.exec(name)?.[1]?.toLowerCase(),
      };
    });
  });
}

type MemberNode = GraphQL.FieldDefinitionNode | GraphQL.InputValueDefinitionNode | GraphQL.EnumValueDefinitionNode;

function memberOf(node: MemberNode, siteOf: (node: GraphQL.ASTNode) => Site): Member {
  const type = "type" in node ? graphql().print(node.type) : "";
  const directive = node.directives?.find(({ name }) => name.value === "deprecated");
  const reason = directive?.arguments?.find(({ name }) => name.value === "reason")?.value;
  return {
    name: node.name.value,
    at: siteOf(node.name),
    type: type.replace(/\W/g, ""),
    isList: type.startsWith("["),
    isRequired: type.endsWith("!"),
    args: ("arguments" in node ? node.arguments : undefined)?.map((each) => memberOf(each, siteOf)) ?? [],
    deprecation: directive && {
      at: siteOf(directive),
      reason: reason && "value" in reason ? String(reason.value) : undefined,
    },
  };
}

function storedTypes(project: Project, name: string): Type[] {
  try {
    const source = readSource(project, name);
    return source ? typesIn(source) : [];
  } catch (error) {
    // That file has a finding of its own.
    if (error instanceof FormatFault || error instanceof SyntaxFault) return [];
    throw error;
  }
}

function projectTypes(project: Project): Map<string, Type[]> {
  const types = project.files
    .names()
    .flatMap((name) => (holdsSchema(name) ? project.deriveFrom(name, storedTypes) : []));
  return groupBy(types, ({ name }) => name);
}

const ownTypes = (source: Source): Map<string, Type[]> => groupBy(source.derive(typesIn), ({ name }) => name);

/** A type with all its extensions. The file's own come first. */
export function typeNamed(source: Source, name: string): Type | undefined {
  if (/^(?:String|Int|Float|Boolean|ID)$/.test(name))
    return { name, kind: "scalar", at: { file: "", range: [0, 0] }, members: [], root: undefined };
  const others = source.project.derive(projectTypes).get(name) ?? [];
  const parts = [...(source.derive(ownTypes).get(name) ?? []), ...others.filter(({ at }) => at.file !== source.name)];
  return parts[0] && { ...parts[0], members: parts.flatMap(({ members }) => members) };
}

const PAGING =
  /^(?:first|last|limit|take|top|count|size|max\w*|offset|skip|after|before|per_?page|\w*cursor|\w*pag(?:e|ing|ination)\w*)$/i;

/** Whether a field takes paging arguments, on their own or in an input object. */
export function isPaged(source: Source, { args }: Member): boolean {
  const pages = ({ name, type }: Member): boolean => PAGING.test(name) || /Pag(?:e|ing|ination)/.test(type);
  return args.some((arg) => pages(arg) || typeNamed(source, arg.type)?.members.some(pages));
}
