import { Source } from "../../source/project/source.js";
import { scriptIn } from "../../source/syntax/embedded-scripts.js";
import { type Identifier, is } from "../../source/syntax/nodes.js";
import { type Binding, topLevelBindingsOf, usesOf } from "../../source/syntax/scope.js";
import { toCase } from "../../source/text/casing.js";
import { countUpTo, type Range } from "../../source/text/lines.js";
import { asSuggestion, type Match } from "../matcher.js";

/**
 * ESLint's rules take the script for all that there is. Of what they find in a component, this drops what turns on a name's
 * not being used or assigned, if the markup has that name. No fix is made unseen, since the markup would not follow it.
 */
export function withMarkup(matches: readonly Match[], source: Source, report: (source: Source) => Match[]): Match[] {
  const script = scriptIn(source.name, source.text);
  const shared = sharedWithMarkup(source, script.text);
  const starts = new Set(
    shared.flatMap(({ id }): Identifier[] => [id, ...usesOf(source.tree, id.name)]).map(({ range }) => range[0]),
  );
  const isInDoubt = ({ range }: Match): boolean => starts.has(range[0]);
  const keyOf = ({ range, detail }: Match): string => `${range[0]} ${detail ?? ""}`;

  const uses = shared.map(({ id: { name }, node: { parent } }) =>
    is(parent, "VariableDeclaration") && parent.kind !== "const" ? `${name} = [];use(${name});` : `use(${name});`,
  );
  const withUses = new Source(source.project, script.name, `${script.text}\n;${uses.join("")}`);
  const standing = new Set(matches.some(isInDoubt) ? report(withUses).map(keyOf) : []);
  return matches.filter((match) => !isInDoubt(match) || standing.has(keyOf(match))).map(asSuggestion);
}

/** A Svelte component's `export let` is assigned by its parent, and `$name` is a use of the store `name`. */
function sharedWithMarkup({ text, tree }: Source, script: string): Binding[] {
  const mentions = Array.from(text.matchAll(/[\w$]+(?:-[\w$]+)*/g))
    .filter(({ index, 0: word }) => script[index] !== text[index] || word.startsWith("$"))
    .flatMap(([word]) => [...word.split("-"), word.slice(1), toCase(word, "camelCase"), toCase(word, "PascalCase")]);
  const names = new Set(mentions);
  return topLevelBindingsOf(tree).filter(
    ({ id, node }) => names.has(id.name) || is(node.parent?.parent, "ExportNamedDeclaration"),
  );
}

/** Other scripts and the page see a classic script's globals, so a fix to how one is declared is not made unseen. */
export function sparingGlobals(matches: readonly Match[], { tree }: Source): Match[] {
  const heads = topLevelBindingsOf(tree).map(({ id, node }): Range => {
    const declaration = is(node, "VariableDeclarator") ? node.parent : node;
    return [declaration.range[0], id.range[1]];
  });
  const directives = tree.program.body
    .filter((node) => "directive" in node && node.directive)
    .map(({ range }) => range);
  const [starts = [], ends = []] = [0, 1].map((side) =>
    [...heads, ...directives].map((range) => range[side] ?? 0).sort((a, b) => a - b),
  );
  const touches = ([start, end]: Range): boolean => countUpTo(starts, end) > countUpTo(ends, start);
  return matches.map((match) => (match.fix && touches(match.fix.range) ? asSuggestion(match) : match));
}
