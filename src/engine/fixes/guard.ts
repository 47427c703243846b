import { parseAllDocuments } from "yaml";
import { hasScript } from "../../source/project/names.js";
import { Source } from "../../source/project/source.js";
import { applyEdits, compatible, type Edit } from "../../source/text/edits.js";
import { contains } from "../../source/text/lines.js";
import { differOnlyIn, type Hole, holeFinder, layersOf } from "./holes.js";
import { type Outline, type Outliner, outlinerFor } from "./outline.js";

/** Past this many attempts in one file, the remaining fixes wait for the next pass. */
const MAX_ATTEMPTS = 128;

/** Judges edits in one file. */
interface Judge {
  /** The edit that means what this one looks like. */
  prepare?(edit: Edit): Edit;
  /** The edits are in order, and do not touch. */
  accepts(edits: readonly Edit[]): boolean;
  /** Another way to make an edit that was refused. */
  mend?(edit: Edit): Edit | undefined;
}

/** The fixes of earlier articles, which will be made in the same pass. */
const earlierFixes = (): Edit[] => [];

/**
 * The one guard of every fix. For each that leaves the rest of the file meaning what it did, it gives the edit to make,
 * which may have gained braces, parentheses or a `pass`.
 */
export function guardFixes<T extends Edit>(source: Source, fixes: readonly T[], willBeMade: boolean): Map<T, T> {
  const judge = fixes.length > 0 ? source.derive(judgeOf) : undefined;
  if (!judge) return new Map(fixes.map((fix) => [fix, fix]));
  const earlier = willBeMade ? source.derive(earlierFixes) : [];
  const accepted = new Map<T, T>();
  const holds = (more: readonly Edit[]): boolean => {
    const own = compatible([...accepted.values(), ...more]);
    return judge.accepts(own) && (earlier.length === 0 || judge.accepts(compatible([...earlier, ...own])));
  };

  let attempts = 0;
  const admit = (group: readonly T[]): void => {
    const [first] = group;
    if (!first || attempts++ > MAX_ATTEMPTS) return;
    if (holds(group)) return group.forEach((fix) => accepted.set(fix, fix));
    if (group.length > 1) return [group.slice(0, group.length >> 1), group.slice(group.length >> 1)].forEach(admit);
    const mended = judge.mend?.(first);
    const isClear = mended && compatible([...accepted.values(), mended]).length > accepted.size;
    if (isClear && holds([mended])) accepted.set(first, { ...first, ...mended });
  };
  const given = new Map(compatible(fixes).map((fix) => [{ ...fix, ...judge.prepare?.(fix) }, fix]));
  admit([...given.keys()]);
  for (const fix of accepted.values()) earlier.push(fix);
  return new Map(Array.from(accepted, ([prepared, made]) => [given.get(prepared) ?? prepared, made]));
}

/** Nothing for a file with no syntax to keep: plain text, a template, or a dialect such as JSON with comments. */
function judgeOf(source: Source): Judge | undefined {
  const { name, text } = source;
  const outline = outlinerFor(source);
  const root = outline?.(text);
  if (outline && root) return treeJudge(source, root, outline);
  // Broken code is left for its author.
  if (hasScript(name)) return { accepts: () => false };
  if (name.endsWith(".py")) return { accepts: (edits) => edits.every((edit) => keepsLayout(edit, source)) };
  const parses = name.endsWith(".json") ? isJson : /\.ya?ml$/.test(name) ? isYaml : undefined;
  return parses?.(text) ? { accepts: (edits) => parses(applyEdits(text, edits)) } : undefined;
}

function treeJudge({ name, text }: Source, root: Outline, outline: Outliner): Judge {
  const holes = new Map<Edit, Hole>();
  const holeOf = holeFinder(root, text);
  const holeFor = (edit: Edit): Hole => {
    const hole = holes.get(edit) ?? holeOf(edit);
    holes.set(edit, hole);
    return hole;
  };
  const keepsTheRest = (layer: readonly Hole[]): boolean => {
    const after = outline(
      applyEdits(
        text,
        layer.map(({ edit }) => edit),
      ),
    );
    return after !== undefined && differOnlyIn(layer, root, after);
  };
  const inParentheses = (edit: Edit): Edit => ({ range: edit.range, text: `(${edit.text})` });
  // Behind an arrow, `{ ok: true }` parses as a block, and the function then returns nothing.
  const losesObject = (edit: Edit): boolean => {
    if (!/^\s*\{/.test(edit.text) || !hasScript(name)) return false;
    const { home, range } = holeFor(edit);
    const body = home.kind === "ArrowFunctionExpression" ? home.children.at(-1) : undefined;
    return !!body && !body.isBlock && contains(range, body.range) && !!outline(inParentheses(edit).text);
  };
  return {
    prepare: (edit) => (losesObject(edit) ? inParentheses(edit) : edit),
    accepts(edits) {
      const layers = layersOf(edits.map(holeFor));
      if (layers.length > MAX_ATTEMPTS || !layers.every(keepsTheRest)) return false;
      return layers.length === 1 || outline(applyEdits(text, edits)) !== undefined;
    },
    mend(edit) {
      const { statement, range, home } = holeFor(edit);
      if (!statement) return undefined;
      const code = (text.slice(range[0], edit.range[0]) + edit.text + text.slice(edit.range[1], range[1])).trim();
      const isGone = code === "" || code === ";";
      if (name.endsWith(".py")) return isGone ? { range: statement.range, text: "pass" } : undefined;
      if (home.isBlock) return isGone ? { range: statement.range, text: ";" } : undefined;
      return { range: statement.range, text: isGone ? "{}" : `{ ${code} }` };
    },
  };
}

/** With no tree of a Python file, an edit may be in a comment, or keep the line that it is on a statement at that depth. */
function keepsLayout({ range, text }: Edit, source: Source): boolean {
  const line = source.lines.rangeOf(source.lines.positionOf(range[0]).line);
  if (/^\s*#.*\s*$/.test(source.text.slice(line[0], Math.max(line[1], range[1]))) && /^\s*(?:#.*\s*)?$/.test(text))
    return true;
  if (range[1] > line[1] || /[\r\n]/.test(text)) return false;
  const depthOf = (code: string): number => code.search(/(?<=^\s*)[^\s#;]/);
  const after = source.text.slice(line[0], range[0]) + text + source.text.slice(range[1], line[1]);
  const opensBlock = (code: string): boolean => /:\s*(?:#.*)?$/.test(code);
  const before = source.text.slice(...line);
  return depthOf(after) === depthOf(before) && opensBlock(after) === opensBlock(before);
}

function isYaml(text: string): boolean {
  return parseAllDocuments(text).every(({ errors }) => errors.length === 0);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
