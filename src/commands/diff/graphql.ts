import type { DefinitionNode, GraphQLSchema } from "graphql";
import { documentsIn, graphql } from "../../models/graphql/documents.js";
import { holdsSchema, type Type, typesIn } from "../../models/graphql/schema.js";
import { FormatFault } from "../../source/project/format-fault.js";
import { packagesAbove } from "../../source/project/packages.js";
import type { Project } from "../../source/project/project.js";
import { readSource, type Source } from "../../source/project/source.js";
import { SyntaxFault } from "../../source/syntax/parse.js";
import { groupBy } from "../../source/text/groups.js";
import type { Site } from "../../models/http/model.js";
import { type Found, furtherBreaks } from "./graphql-breaks.js";
import { type Change, type Comparison, faultAt } from "../../models/change.js";

/** One file's share of a schema. */
interface Part {
  name: string;
  /** Its package. Each has a schema of its own. */
  folder: string;
  definitions: DefinitionNode[];
  types: Type[];
  others: Map<string, Site>;
}

export function compareGraphql(before: Project, after: Project): Comparison {
  const faults: Change[] = [];
  const [olds, currents] = [partsOf(before, "before", faults), partsOf(after, "after", faults)];
  const changes: Change[] = [];
  // With a file unread, everything in it would seem to be gone.
  for (const [folder, old] of groupBy(faults.some(({ side }) => side === "after") ? [] : olds, (part) => part.folder)) {
    const same = currents.filter((part) => part.folder === folder);
    const current = same.length > 0 ? same : currents;
    changes.push(...changesBetween(old, current));
  }
  return { files: [...olds, ...currents].map(({ name }) => name), changes, faults };
}

function changesBetween(old: readonly Part[], current: readonly Part[]): Change[] {
  const { findBreakingChanges, findDangerousChanges } = graphql();
  const [was, now] = [schemaOf(old), schemaOf(current)];
  const changeOf = ({ type, description }: Found, remedy: string): Change | [] => {
    const directive = type.includes("DIRECTIVE")
      ? `@${/(\w+)(?: was (?:removed|added))?\.$/.exec(description)?.[1] ?? ""}`
      : /^@\w+/.exec(description)?.[0];
    const name = type === "ROOT" ? "schema" : directive;
    const place = name
      ? (declaredIn(current, name, "after") ?? declaredIn(old, name, "before") ?? startOf(old))
      : (placeOf(description, current, "after", true) ?? placeOf(description, old, "before", false));
    return place && !description.startsWith("Standard scalar") ? { ...place, message: `${description} ${remedy}` } : [];
  };
  const defaults = findDangerousChanges(was, now).filter(({ description }) =>
    description.includes("changed defaultValue"),
  );
  return [
    ...[...findBreakingChanges(was, now), ...furtherBreaks(was, now)].flatMap((each) =>
      changeOf(each, "Undo that, and deprecate what clients use first."),
    ),
    ...defaults
      .flatMap((each) => changeOf(each, "Check that no client counts on the old one."))
      .map((each): Change => ({ ...each, isUnsure: true })),
  ];
}

function declaredIn(parts: readonly Part[], name: string, side: Change["side"]): Omit<Change, "message"> | undefined {
  const at = parts.map(({ others }) => others.get(name)).find(Boolean);
  return at && { at, side };
}

function startOf([first]: readonly Part[]): Omit<Change, "message"> {
  return { at: { file: first?.name ?? "", range: [0, 0] }, side: "before" };
}

/** Where a file declares its directives, as `@name`, and its `schema` block. */
function othersIn(source: Source): Part["others"] {
  const { Kind } = graphql();
  return new Map(
    documentsIn(source).flatMap(({ definitions, offset }) =>
      definitions.flatMap((node): [string, Site][] => {
        const name =
          node.kind === Kind.DIRECTIVE_DEFINITION ? `@${node.name.value}` : "operationTypes" in node && "schema";
        const start = offset + (node.loc?.start ?? 0);
        return name ? [[name, { file: source.name, range: [start, start] }]] : [];
      }),
    ),
  );
}

function partsOf(project: Project, side: Change["side"], faults: Change[]): Part[] {
  return project.files
    .names()
    .filter(holdsSchema)
    .flatMap((name) => {
      try {
        const source = readSource(project, name);
        const all = source ? documentsIn(source).flatMap((document) => document.definitions) : [];
        const definitions = all.filter((node) => !graphql().isExecutableDefinitionNode(node));
        if (!source || definitions.length === 0) return [];
        return {
          name,
          folder: packagesAbove(project, name)[0]?.folder ?? "",
          definitions,
          types: typesIn(source),
          others: othersIn(source),
        };
      } catch (error) {
        if (error instanceof FormatFault) faults.push(faultAt(name, side, error.message, error.offset));
        else if (error instanceof SyntaxFault)
          faults.push(faultAt(name, side, "it does not parse. Correct the syntax", error.offset));
        else throw error;
        return [];
      }
    });
}

/** Builds what modular servers build: a type may be defined in several files, only extended, or supplied by a library. */
function schemaOf(parts: readonly Part[]): GraphQLSchema {
  const { buildASTSchema, isTypeDefinitionNode, isTypeExtensionNode, Kind, parse, specifiedScalarTypes, visit } =
    graphql();
  const defined = new Set(specifiedScalarTypes.map(({ name }) => name));
  const definitions = parts
    .flatMap((part) => part.definitions)
    .map((node) => {
      if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return node;
      const kind = node.kind.replace(/Definition|Extension/, defined.has(node.name.value) ? "Extension" : "Definition");
      defined.add(node.name.value);
      return Object.assign({}, node, { kind }) as DefinitionNode;
    });
  const named = new Set<string>();
  visit({ kind: Kind.DOCUMENT, definitions }, { NamedType: ({ name }) => void named.add(name.value) });
  const stubs = [...named].flatMap((name) => (defined.has(name) ? [] : parse(`scalar ${name}`).definitions));
  return buildASTSchema({ kind: Kind.DOCUMENT, definitions: [...definitions, ...stubs] }, { assumeValid: true });
}

/** Finds what a description names. `graphql` gives changes no location. */
function placeOf(
  description: string,
  parts: readonly Part[],
  side: Change["side"],
  isExact: boolean,
): Omit<Change, "message"> | undefined {
  const [, typeName, memberName] =
    /(\w+)\.(\w+)/.exec(description) ??
    /^(?=.* (?:enum|input) type (\w+))(?:A required field )?(\w+)/.exec(description) ??
    /^(\w+)/.exec(description) ??
    [];
  const types = parts.flatMap((part) => part.types.filter(({ name }) => name === typeName));
  const member = types.flatMap(({ members }) => members).find(({ name }) => name === memberName);
  const found = memberName ? member : types[0];
  const isStub = !found && /^\w+ was removed\.$/.test(description);
  const at = found?.at ?? (isExact || isStub ? undefined : { file: parts[0]?.name ?? "", range: [0, 0] as const });
  return at && { at, side };
}
