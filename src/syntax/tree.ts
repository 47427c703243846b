import type { SourceCode } from "eslint";
import type { Node, NodeType, Of } from "./nodes.js";
import { type Comment, oxc } from "./parse.js";

export type VisitorKeys = Readonly<Record<string, readonly string[] | undefined>>;

/** A syntax tree whose nodes know their parents and can be looked up by type. */
export class Tree {
  readonly program: Of<"Program">;
  readonly comments: readonly Comment[];
  readonly keys: VisitorKeys;
  /** Parents before their children. */
  readonly nodes: Node[] = [];
  readonly #byType = new Map<string, Node[]>();

  constructor(program: Of<"Program">, comments: readonly Comment[], keys: VisitorKeys = oxc().visitorKeys) {
    this.program = program;
    this.comments = comments;
    this.keys = keys;
    const pending: Node[] = [program];
    for (let node = pending.pop(); node; node = pending.pop()) {
      this.nodes.push(node);
      const alike = this.#byType.get(node.type);
      if (alike) alike.push(node);
      else this.#byType.set(node.type, [node]);
      for (const child of this.childrenOf(node).reverse()) {
        child.parent = node;
        pending.push(child);
      }
    }
  }

  /** Reuses the tree that ESLint has made, if it has made one. */
  static hostedBy(sourceCode: SourceCode): Tree | undefined {
    const { ast, visitorKeys } = sourceCode as { ast: unknown; visitorKeys?: VisitorKeys };
    const program = ast as Of<"Program"> & { unparsed?: true };
    if ((program.type as string) !== "Program" || program.unparsed) return undefined;
    return new Tree(program, program.comments ?? [], visitorKeys);
  }

  all<T extends NodeType>(...types: T[]): readonly Of<T>[] {
    const lists = types.map((type) => (this.#byType.get(type) ?? []) as Of<T>[]);
    return lists.length === 1 && lists[0] ? lists[0] : lists.flat();
  }

  childrenOf(node: Node): Node[] {
    const children: Node[] = [];
    for (const key of this.keys[node.type] ?? []) {
      const value = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
      if (!Array.isArray(value)) {
        if (value) children.push(value);
      } else {
        for (const child of value) if (child) children.push(child);
      }
    }
    return children;
  }
}
