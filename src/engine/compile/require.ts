import type { Field, Fields } from "../../constitution/article.js";
import { hasScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { ancestorsOf, is } from "../../source/syntax/nodes.js";
import type { Range } from "../../source/text/lines.js";
import { quote } from "../../source/text/phrases.js";
import type { Match, Matcher } from "../matcher.js";
import { compileRegex } from "../regex/dialects.js";
import { guarded } from "../regex/scan.js";
import { compilePattern } from "./pattern.js";
import { within } from "./within.js";

/** `require` alone: each file must contain a match. */
export function compileRequiredInFile(field: Field<string>, fields: Fields): Matcher {
  const anywhere = compilePattern("require", field, { flags: fields.flags });
  const present = fields.in ? within(anywhere, fields.in.value) : anywhere;
  return {
    description: `each file that does not contain ${quote(field.value)}`,
    regexes: present.regexes,
    find: (source) => (present.find(source).length > 0 ? [] : [{ range: source.lines.rangeOf(1) }]),
  };
}

/** `require` beside a matcher: a match is a violation only when its text lacks the regex. */
export function requiring(matcher: Matcher, field: Field<string>, { flags }: Fields): Matcher {
  const regex = compileRegex("require", field, flags?.value);
  return {
    ...matcher,
    description: `${matcher.description}, unless it contains ${quote(field.value)}`,
    find(source) {
      const matches = matcher.find(source);
      const lacks = (text: string): boolean => text.replaceAll("\r\n", "\n").search(regex) < 0;
      return matches.length === 0
        ? []
        : guarded(regex, source, () => matches.filter((match) => lacks(source.textOf(withDecorators(match, source)))));
    },
  };
}

/** In `@Guarded export class A {}`, the class starts after its decorators. */
function withDecorators({ range }: Match, source: Source): { range: Range } {
  const isExported = /\bexport\s+(?:default\s+)?$/.test(source.text.slice(Math.max(range[0] - 40, 0), range[0]));
  const node = isExported && hasScript(source.name) && source.parses ? source.tree.nodeAt(range[0]) : undefined;
  const type = node && [node, ...ancestorsOf(node)].find((each) => is(each, "ClassDeclaration"));
  const inner = type ?? (is(node, "ExportNamedDeclaration", "ExportDefaultDeclaration") ? node.declaration : undefined);
  const first = is(inner, "ClassDeclaration") && inner.range[0] === range[0] ? inner.decorators[0] : undefined;
  return { range: [Math.min(first?.range[0] ?? range[0], range[0]), range[1]] };
}
