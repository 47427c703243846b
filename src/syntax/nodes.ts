import type { TSESTree } from "@typescript-eslint/utils";

export type Node = TSESTree.Node;
export type NodeType = `${Node["type"]}`;

type ByType = { [N in Node as `${N["type"]}`]: N };

/** The node with this `type`. */
export type Of<T extends NodeType> = ByType[T];
