import type * as GraphQL from "graphql";
import { lazy, load } from "../../package.js";
import { FormatFault } from "../../source/project/format-fault.js";
import { isScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { is, labelOf, nameOf, type Of } from "../../source/syntax/nodes.js";

export const graphql = lazy(() => load("graphql") as typeof GraphQL);

/** GraphQL text, and where in its file it starts. */
interface Document {
  definitions: readonly GraphQL.DefinitionNode[];
  offset: number;
}

const DEFINITION =
  /\b(?:type|interface|input|enum)\s+\w+(?:\s+implements\b|\s*[{@])|\b(?:union\s+\w+\s*[=@]|scalar\s+[A-Z]|schema\s*\{)/;
const TEMPLATE_MARK = /gql|graphql|typedefs|buildSchema/i;
const TAG = /^(?:gql|graphql|buildSchema)$/;

export function isSchemaFile(name: string): boolean {
  return /\.(?:graphqls?|gql)$/i.test(name);
}

/** A test that loads no parser. */
function mayDefineTypes({ name, text }: Source): boolean {
  if (isSchemaFile(name)) return DEFINITION.test(text) || /^\s*(?:extend\s+)?type\b/m.test(text);
  return isScript(name) && text.includes("`") && TEMPLATE_MARK.test(text) && DEFINITION.test(text);
}

/** The schema text of a file. Throws a `FormatFault`, or for a script a `SyntaxFault`. */
export function documentsIn(source: Source): Document[] {
  if (!mayDefineTypes(source)) return [];
  if (isSchemaFile(source.name)) return [parse(source.text, 0)];
  return source.tree.all("TemplateLiteral").flatMap((template) => {
    const text = textOf(template, source);
    if (!DEFINITION.test(text) || !isGraphql(template, source)) return [];
    try {
      return [parse(text, template.range[0] + 1)];
    } catch (error) {
      // A substitution may supply what the text lacks.
      if (template.expressions.length > 0) return [];
      throw error;
    }
  });
}

function isGraphql(template: Of<"TemplateLiteral">, { text }: Source): boolean {
  const { parent, range } = template;
  const tag = is(parent, "TaggedTemplateExpression")
    ? parent.tag
    : is(parent, "CallExpression")
      ? parent.callee
      : undefined;
  return (
    TAG.test((tag && nameOf(tag)) ?? "") ||
    /typedefs$/i.test(labelOf(template) ?? "") ||
    /^`\s*#\s*graphql/i.test(text.slice(range[0], range[0] + 40)) ||
    /\/\*\s*graphql\s*\*\/\s*$/i.test(text.slice(Math.max(range[0] - 40, 0), range[0]))
  );
}

/** What stands between the backticks, with substitutions and escapes blanked so that offsets hold. */
function textOf({ range, expressions }: Of<"TemplateLiteral">, { text }: Source): string {
  let [kept, from] = ["", range[0] + 1];
  for (const expression of expressions) {
    const [start, end] = [text.lastIndexOf("${", expression.range[0]), text.indexOf("}", expression.range[1]) + 1];
    kept += text.slice(from, start) + " ".repeat(end - start);
    from = end;
  }
  return (kept + text.slice(from, range[1] - 1)).replace(/\\([`$\\])/g, " $1");
}

function parse(text: string, offset: number): Document {
  try {
    return { definitions: graphql().parse(text).definitions, offset };
  } catch (error) {
    const { message, positions } = error as GraphQL.GraphQLError;
    const reason = message.replace(/^Syntax Error: |\.$/g, "");
    throw new FormatFault(
      `this GraphQL does not parse (${reason}). Correct the syntax`,
      offset + (positions?.[0] ?? 0),
    );
  }
}
