import type * as Esquery from "esquery";
import type { Field, Fields } from "../../constitution/article.js";
import { isRecord } from "../../constitution/fields.js";
import { lazy, load } from "../../package.js";
import { hasScript, WITH_SCRIPT_GLOB } from "../../source/project/names.js";
import { ancestorsOf, is, type Node, type NodeType } from "../../source/syntax/nodes.js";
import { oxc } from "../../source/syntax/parse.js";
import { quote, reasonOf } from "../../source/text/phrases.js";
import { didYouMean } from "../../source/text/spelling.js";
import type { Captures, Match, Matcher } from "../matcher.js";
import { guarded } from "../regex/scan.js";
import { ArticleFault } from "./fault.js";
import { compileReplacement, describeFix, templateOf } from "./replacement.js";
import { shortcutForNodes } from "./shortcuts.js";
import type { Source } from "../../source/project/source.js";
import type { Range } from "../../source/text/lines.js";
import { placeholdersIn } from "../messages.js";

const esquery = lazy(() => load("esquery") as typeof Esquery);

const CLASSES = ["statement", "declaration", "pattern", "expression", "function"];
const WHOLE = /[^]*/;

/** `selector`: each node that an ESLint selector picks is a violation. */
export function compileSelector(field: Field<string>, fields: Fields = {}): Matcher {
  const selector = parse(field);
  const types = typesOf(selector);
  const mayMatch = types && shortcutForNodes(types);
  const hasRegex = partsOf(selector).some(({ type }) => type === "regexp");
  const template = templateOf(fields);
  const replace = template && compileReplacement(template, WHOLE);
  const paths = [
    ...placeholdersIn(fields.message?.value),
    ...(isRecord(fields.is?.value) ? Object.keys(fields.is.value) : []),
  ];
  return {
    description: `each node that ${quote(field.value)} selects`,
    needsSyntax: true,
    reads: hasScript,
    defaultScope: WITH_SCRIPT_GLOB,
    find(source) {
      if (mayMatch?.(source) === false) return [];
      const { tree } = source;
      const options = { visitorKeys: tree.keys as Record<string, readonly string[]> };
      const isSelected = (node: Node): boolean =>
        esquery().matches(node as never, selector, ancestorsOf(node) as never, options);
      const select = (): Node[] => (types ? tree.all(...new Set(types)) : tree.nodes).filter(isSelected);
      return (hasRegex ? guarded(selector, source, select) : select()).map((node): Match => {
        const range = [node.range[0], node.range[1]] as const;
        const groups = replace && WHOLE.exec(source.textOf(node));
        const match = paths.length > 0 ? { range, captures: () => capturesOf(node, paths, source) } : { range };
        const fix = groups && { range, text: replace(groups), description: describeFix(template.value) };
        // A name's node takes in its type.
        const dropsType = is(node, "Identifier") && node.typeAnnotation && !fix?.text.includes(":");
        return !fix ? match : dropsType ? { ...match, suggestions: [fix] } : { ...match, fix };
      });
    },
  };
}

/** A selector names the parts of a node by their paths, such as `callee.property` or `arguments.0`. */
function capturesOf(node: Node, paths: readonly string[], source: Source): Captures {
  const partAt = (path: string): unknown =>
    path
      .split(".")
      .reduce<unknown>((part, key) => (typeof part === "object" && part ? Reflect.get(part, key) : undefined), node);
  return new Map(
    paths.flatMap((path): [string, { text: string; range?: Range }][] => {
      const part = partAt(path);
      if (typeof part === "string") return [[path, { text: part }]];
      const range = isRecord(part) && "type" in part ? (part.range as Range) : undefined;
      return range ? [[path, { text: source.textOf({ range }), range }]] : [];
    }),
  );
}

/** ESLint would abort on some of these faults, and match nothing on the others. */
function parse(field: Field<string>): Esquery.Selector {
  const fail = (reason: string): never => {
    throw new ArticleFault(field, `\`selector\` cannot match anything: ${reason}`);
  };
  let selector: Esquery.Selector | undefined;
  try {
    selector = esquery().parse(field.value.trim().replace(/:exit$/, ""));
  } catch (error) {
    const offset = (error as { location?: { start: { offset: number } } }).location?.start.offset;
    fail(`${offset === undefined ? reasonOf(error) : `it is malformed at character ${offset + 1}`}. Correct it.`);
  }
  for (const { type, value, name } of partsOf(selector)) {
    if (type === "identifier" && !nodeType(String(value))) {
      fail(
        `\`${String(value)}\` is not a node type.${didYouMean(String(value), Object.keys(oxc().visitorKeys)) || " Use a type of ESTree or typescript-eslint."}`,
      );
    }
    if (type === "class" && !CLASSES.includes(String(name).toLowerCase()))
      fail(`\`:${String(name)}\` is not a class. Use one of :${CLASSES.join(", :")}.`);
  }
  return selector ?? fail("it is empty. Name a node type.");
}

function nodeType(name: string): NodeType | undefined {
  return Object.keys(oxc().visitorKeys).find((type) => type.toLowerCase() === name.toLowerCase()) as
    NodeType | undefined;
}

function partsOf(value: unknown): Record<string, unknown>[] {
  if (Array.isArray(value)) return value.flatMap(partsOf);
  return isRecord(value) ? [value, ...Object.values(value).flatMap(partsOf)] : [];
}

/** The types that a selected node can have, where the selector says. */
function typesOf(selector: Esquery.Selector): NodeType[] | undefined {
  if (selector.type === "identifier") return [nodeType(selector.value) ?? "Program"];
  if (selector.type === "compound") return selector.selectors.map(typesOf).find(Boolean);
  if ("right" in selector) return typesOf(selector.right);
  const choices = selector.type === "matches" ? selector.selectors.map(typesOf) : [undefined];
  return choices.every((choice) => choice !== undefined) ? choices.flat() : undefined;
}
