export type Edges = (node: string) => readonly string[];

interface Visit {
  node: string;
  order: number;
  /** The earliest open visit that it leads back to. */
  lowest: number;
  unseen: string[];
}

/** Tarjan's strongly connected components, found only as far as the nodes that are asked about lead. */
export class StrongComponents {
  readonly #edges: Edges;
  readonly #components = new Map<string, string>();

  constructor(edges: Edges) {
    this.#edges = edges;
  }

  /** One node that stands for all those that lead both to and from this one. */
  of(node: string): string | undefined {
    if (!this.#components.has(node)) this.#explore(node);
    return this.#components.get(node);
  }

  /** With a stack of its own, since a chain of imports can be longer than the call stack is deep. */
  #explore(start: string): void {
    const orders = new Map<string, number>();
    const open: string[] = [];
    const visit = (node: string): Visit => {
      const order = open.push(node) - 1;
      orders.set(node, order);
      return { node, order, lowest: order, unseen: [...this.#edges(node)] };
    };
    const path = [visit(start)];
    for (let here = path.at(-1); here; here = path.at(-1)) {
      const next = here.unseen.pop();
      if (next === undefined) {
        path.pop();
        const caller = path.at(-1);
        if (caller) caller.lowest = Math.min(caller.lowest, here.lowest);
        if (here.lowest === here.order)
          for (const node of open.splice(here.order)) this.#components.set(node, here.node);
      } else if (!this.#components.has(next)) {
        const order = orders.get(next);
        if (order === undefined) path.push(visit(next));
        else here.lowest = Math.min(here.lowest, order);
      }
    }
  }
}
