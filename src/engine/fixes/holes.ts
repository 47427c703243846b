import { oncePer } from "../../package.js";
import type { Edit } from "../../source/text/edits.js";
import { contains, countUpTo, overlaps, type Range } from "../../source/text/lines.js";
import { isStatement, type Outline } from "./outline.js";

/** The part of a tree that an edit is free to change. */
export interface Hole {
  edit: Edit;
  range: Range;
  /** The node that it is cut from. Whatever fills it must belong to the same one. */
  home: Outline;
  /** The statement that it is, if it is one. */
  statement?: Outline;
}

/** Finds the holes of edits in a tree. Each search starts from the last, so those in the order of the text take one walk. */
export function holeFinder(root: Outline, text: string): (edit: Edit) => Hole {
  const path: Outline[] = [];
  return (edit) => {
    const replaced = text.slice(...edit.range);
    const start = edit.range[1] - replaced.trimStart().length;
    const visible: Range = [start, Math.max(start, edit.range[0] + replaced.trimEnd().length)];
    const holds = ({ range }: Outline): boolean =>
      contains(range, visible) && (visible[0] < visible[1] || (range[0] < start && start < range[1]));
    const childOf = (outer: Outline): Outline | undefined => childrenNear(outer, visible).find(holds);
    path.length = path.findLastIndex(holds) + 1;
    for (let inner = childOf(path.at(-1) ?? root); inner; inner = childOf(inner)) path.push(inner);
    return holeOf(edit, visible, { root, path, text });
  };
}

interface Place {
  root: Outline;
  /** The nodes below the root that hold the edit, outermost first. */
  path: readonly Outline[];
  text: string;
}

/** The edited node. Where an edit lies among statements, it is only the nodes that it touches, so the others keep their guards. */
function holeOf(edit: Edit, visible: Range, { root, path, text }: Place): Hole {
  const around = (...nodes: Outline[]): Range => [
    nodes.reduce((least, { range }) => Math.min(least, range[0]), edit.range[0]),
    nodes.reduce((most, { range }) => Math.max(most, range[1]), edit.range[1]),
  ];
  let depth = path.length - 1;
  let node = path[depth] ?? root;
  const holdsOthers = node.children.some((child) => isStatement(child) && !overlaps(child.range, visible));
  if (node === root || (holdsOthers && !contains(visible, node.range))) {
    return {
      edit,
      range: around(...childrenNear(node, visible).filter(({ range }) => overlaps(range, visible))),
      home: node,
    };
  }
  // `a()` and `a();` are one place.
  const isAllOf = ({ range }: Outline): boolean =>
    range[0] === node.range[0] && /^\s*;?$/.test(text.slice(node.range[1], range[1]));
  for (let outer = path[depth - 1]; outer && isAllOf(outer); outer = path[--depth - 1]) node = outer;
  return { edit, range: around(node), home: path[depth - 1] ?? root, statement: isStatement(node) ? node : undefined };
}

/** For each child, where it starts, and how far it and those before it reach. The parts of a template or a shorthand overlap. */
const extentsOf = oncePer(({ children }: Outline) => {
  const sorted = children.toSorted((a, b) => a.range[0] - b.range[0]);
  let reach = 0;
  return {
    sorted,
    starts: sorted.map(({ range }) => range[0]),
    reaches: sorted.map(({ range }) => (reach = Math.max(reach, range[1]))),
  };
});

/** The children that may touch a range, found with no look at the thousands of others that a table has. */
function childrenNear(node: Outline, [start, end]: Range): Outline[] {
  const { sorted, starts, reaches } = extentsOf(node);
  return sorted.slice(countUpTo(reaches, start - 1), countUpTo(starts, end));
}

/** Whether two trees are the same outside some holes, whose edits are in order. */
export function differOnlyIn(holes: readonly Hole[], before: Outline, after: Outline): boolean {
  const gaps: { was: [number, number]; is: [number, number]; home: Outline }[] = [];
  let shift = 0;
  for (const { edit, range, home } of holes) {
    const last = gaps.at(-1);
    const gap = last && range[0] < last.was[1] ? last : undefined;
    const start = gap?.is[0] ?? range[0] + shift;
    shift += edit.text.length - (edit.range[1] - edit.range[0]);
    const end = Math.max(range[1], gap?.was[1] ?? 0);
    if (gap) gaps.pop();
    gaps.push({ was: [gap?.was[0] ?? range[0], end], is: [start, end + shift], home });
  }
  const homes = new Set(gaps.map(({ home }) => home));
  const finder = (side: "was" | "is"): ((node: Outline) => (typeof gaps)[number] | undefined) => {
    const starts = gaps.map((gap) => gap[side][0]);
    return ({ range }) => {
      const gap = gaps[countUpTo(starts, range[0]) - 1];
      return gap && contains(gap[side], range) ? gap : undefined;
    };
  };
  const [oldGapOf, newGapOf] = [finder("was"), finder("is")];

  const pending: [Outline, Outline][] = [[before, after]];
  for (const [old, now] of pending) {
    if (old.kind !== now.kind && !homes.has(old)) return false;
    if (now.children.some((child) => (newGapOf(child)?.home ?? old) !== old)) return false;
    const kept = now.children.filter((child) => !newGapOf(child));
    const expected = old.children.filter((child) => !oldGapOf(child));
    if (kept.length !== expected.length) return false;
    kept.forEach((child, index) => pending.push([expected[index] ?? child, child]));
  }
  return true;
}

/** Sorts holes into groups in which none lies inside another, where it would be hidden. */
export function layersOf(holes: readonly Hole[]): Hole[][] {
  const layers: Hole[][] = [];
  for (const hole of holes) {
    const fits = (layer: Hole[]): boolean => {
      const last = layer.at(-1);
      return !last || last.range[1] <= hole.range[0] || last.range.join() === hole.range.join();
    };
    const layer = layers.find(fits);
    if (layer) layer.push(hole);
    else layers.push([hole]);
  }
  return layers;
}
