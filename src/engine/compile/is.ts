import type { Field, Fields } from "../../constitution/article.js";
import { isRecord } from "../../constitution/fields.js";
import { faultOfMissing } from "../../models/policies/known-names.js";
import { isCallOf, isNamed } from "../../models/values/code-names.js";
import { topFrameOf } from "../../models/values/frame.js";
import { faultInName } from "../../models/values/written-names.js";
import { wholeGraph } from "../../source/project/import-graph.js";
import { hasScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { ancestorsOf, callOf, is } from "../../source/syntax/nodes.js";
import { contains, type Range } from "../../source/text/lines.js";
import { enumerate, quote } from "../../source/text/phrases.js";
import type { Match, Matcher } from "../matcher.js";
import { metavariablesIn } from "./code-fix.js";
import type { Context } from "./context.js";
import { ArticleFault } from "./fault.js";

interface Demand {
  capture: string;
  name: string;
  isNegated: boolean;
}

/** `is`: a match counts only where its captures are the named code, however the file spells them. */
export function naming(matcher: Matcher, field: Field<unknown>, fields: Fields, context: Context): Matcher {
  const demands = demandsIn(field, fields, context);
  const meets = (match: Match, source: Source): boolean =>
    demands.every(({ capture, name, isNegated }) => {
      const range = match.captures?.().get(capture)?.range;
      // What may be the named code, on one side of a choice, is proven to be neither it nor another.
      return range !== undefined && standsFor(name, range, source, isNegated ? "may" : "must") !== isNegated;
    });
  const clauses = demands.map(
    ({ capture, name, isNegated }) => `${capture} is ${isNegated ? "not " : ""}${quote(name)}`,
  );
  return {
    ...matcher,
    description: `${matcher.description}, where ${enumerate(clauses)}`,
    reads: hasScript,
    find: (source) => matcher.find(source).filter((match) => meets(match, source)),
    affectedBy: (project, changed) => [...project.derive(wholeGraph).dependentsOf(changed)],
  };
}

function standsFor(name: string, range: Range, source: Source, certainty: "must" | "may"): boolean {
  const [frame, inner] = [source.derive(topFrameOf), source.tree.nodeAt(range[0])];
  const node = [inner, ...ancestorsOf(inner)].find((each) => contains(each.range, range));
  // A family such as `database` is one of calls.
  const call = node && (is(node, "CallExpression") ? node : callOf(node));
  return (
    (node !== undefined && isNamed(name, { node, frame }, certainty)) ||
    (call !== undefined && isCallOf(name, { node: call, frame }, certainty))
  );
}

function demandsIn(field: Field<unknown>, { code }: Fields, { project }: Context): Demand[] {
  const entries = isRecord(field.value) ? Object.entries(field.value) : [];
  if (entries.length === 0 || entries.some(([, name]) => typeof name !== "string"))
    throw new ArticleFault(field, '`is` takes a map of captures to names, such as `{ F: "pg#escapeLiteral" }`.');
  const known = code && metavariablesIn(code.value).flatMap((each) => (each.startsWith("$$$") ? [] : each.slice(1)));
  return entries.map(([key, written]) => {
    const [capture, name] = [key.replace(/^\$/, ""), String(written).replace(/^!\s*/, "")];
    const fault =
      known && !known.includes(capture)
        ? `\`is\` names \`$${capture}\`, which \`code\` does not capture as one node. Name it in both.`
        : (faultInName(name) ?? faultOfMissing(name, project, "ban"));
    if (fault !== undefined) throw new ArticleFault(field, fault);
    return { capture, name, isNegated: name !== written };
  });
}
