import type { SourceCode } from "eslint";
import { append } from "../text/groups.js";
import { countUpTo } from "../text/lines.js";
import { isAmong, type Node, type NodeType, type Of } from "./nodes.js";
import { type Comment, oxc } from "./parse.js";

type VisitorKeys = Readonly<Record<string, readonly string[] | undefined>>;

/** Leads from a program to its tree. In a WeakMap, V8 would keep each tree until its next full collection. */
const TREE = Symbol("tree");

const statementStartsOf = ({ program }: Tree): number[] => program.body.map(({ range }) => range[0]);

/** A syntax tree whose nodes know their parents and can be looked up by type. */
export class Tree {
  readonly program: Of<"Program">;
  readonly comments: readonly Comment[];
  readonly keys: VisitorKeys;
  /** Parents before their children. */
  readonly nodes: Node[] = [];
  readonly #byType = new Map<string, Node[]>();
  readonly #derived = new Map<object, unknown>();

  constructor(program: Of<"Program">, comments: readonly Comment[], keys: VisitorKeys = oxc().visitorKeys) {
    this.program = program;
    this.comments = comments;
    this.keys = keys;
    Object.defineProperty(program, TREE, { value: this, configurable: true });
    const pending: Node[] = [program];
    for (let node = pending.pop(); node; node = pending.pop()) {
      this.nodes.push(node);
      append(this.#byType, node.type, node);
      for (let index = this.#stack(node, pending); index < pending.length; index++)
        (pending[index] as Node).parent = node;
    }
  }

  static of(node: Node): Tree {
    let root = node;
    while (root.parent) root = root.parent;
    const tree = (root as { [TREE]?: Tree })[TREE];
    if (!tree) throw new Error(`A ${node.type} belongs to no tree.`);
    return tree;
  }

  /** Reuses the tree that ESLint has made, if it has made one. */
  static hostedBy(sourceCode: SourceCode): Tree | undefined {
    const { ast, visitorKeys } = sourceCode as { ast: unknown; visitorKeys?: VisitorKeys };
    const program = ast as Of<"Program"> & { unparsed?: true };
    if ((program.type as string) !== "Program" || program.unparsed) return undefined;
    return new Tree(program, program.comments ?? [], visitorKeys);
  }

  /** Gives `compute(this)`, which runs once. */
  derive<T>(compute: (tree: Tree) => T): T {
    if (!this.#derived.has(compute)) this.#derived.set(compute, compute(this));
    return this.#derived.get(compute) as T;
  }

  all<T extends NodeType>(...types: T[]): readonly Of<T>[] {
    const lists = types.map((type) => (this.#byType.get(type) ?? []) as Of<T>[]);
    return lists.length === 1 && lists[0] ? lists[0] : lists.flat();
  }

  /** The nodes of these types in `outer`, itself included. */
  within<T extends NodeType>(outer: Node, ...types: T[]): Of<T>[] {
    const found: Of<T>[] = [];
    const pending = [outer];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (isAmong(node, types)) found.push(node);
      this.#stack(node, pending);
    }
    return found;
  }

  /** The innermost node that holds an offset. */
  nodeAt(offset: number): Node {
    const descend = (node: Node): Node => {
      const child = this.childrenOf(node).find(({ range }) => range[0] <= offset && offset < range[1]);
      return child ? descend(child) : node;
    };
    // A file may have thousands of statements, and be asked about each.
    const statement = this.program.body[countUpTo(this.derive(statementStartsOf), offset) - 1];
    return statement && offset < statement.range[1] ? descend(statement) : descend(this.program);
  }

  childrenOf(node: Node): Node[] {
    const children: Node[] = [];
    this.#stack(node, children);
    return children.reverse();
  }

  /** Pushes a node's children so that the first is popped first, and gives where they start. */
  #stack(node: Node, stack: Node[]): number {
    const start = stack.length;
    const keys = this.keys[node.type] ?? [];
    for (let at = keys.length - 1; at >= 0; at--) {
      const value = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[keys[at] ?? ""];
      if (!value) continue;
      if (!Array.isArray(value)) stack.push(value);
      else for (let index = value.length - 1; index >= 0; index--) if (value[index]) stack.push(value[index] as Node);
    }
    return start;
  }
}
