import type { SgNode } from "@ast-grep/napi";
import { contains, countUpTo, type Range } from "../../source/text/lines.js";
import { rangeOf } from "../ast-grep.js";

/** A node that knows its parent and siblings. ast-grep's own `parent()` and `prev()` search from the root each time. */
export class Lineage {
  readonly node: SgNode;
  readonly kind: string;
  readonly range: Range;
  readonly parent: Lineage | undefined;
  /** Its position among its parent's children, punctuation included. */
  readonly index: number;
  #children: Lineage[] | undefined;
  #starts: number[] | undefined;

  constructor(node: SgNode, parent?: Lineage, index = 0) {
    [this.node, this.kind, this.range] = [node, String(node.kind()), rangeOf(node)];
    [this.parent, this.index] = [parent, index];
  }

  get children(): readonly Lineage[] {
    return (this.#children ??= this.node.children().map((child, index) => new Lineage(child, this, index)));
  }

  /** The nodes below this one that hold a range, outermost first. */
  pathTo(range: Range): Lineage[] {
    const path: Lineage[] = [];
    for (let child = this.#childAround(range); child; child = child.#childAround(range)) path.push(child);
    return path;
  }

  /** The named nodes that span exactly a range, outermost first. */
  spanning(range: Range): Lineage[] {
    return [this, ...this.pathTo(range)].filter((each) => contains(range, each.range) && each.node.isNamed());
  }

  #childAround(range: Range): Lineage | undefined {
    this.#starts ??= this.children.map((child) => child.range[0]);
    const child = this.children[countUpTo(this.#starts, range[0]) - 1];
    return child && contains(child.range, range) ? child : undefined;
  }
}

/** Finds the lineage of nodes in a tree. Each search starts from the last, so those in the order of the text take one walk. */
export function lineageFinder(root: SgNode): (node: SgNode) => Lineage {
  let last = new Lineage(root);
  return (node) => {
    const [range, id] = [rangeOf(node), node.id()];
    while (last.parent && (!contains(last.range, range) || contains(range, last.range))) last = last.parent;
    const found = [last, ...last.pathTo(range)].findLast((each) => each.node.id() === id);
    last = found ?? last;
    return found ?? new Lineage(node);
  };
}
