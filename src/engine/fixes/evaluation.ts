import type { SgNode } from "@ast-grep/napi";
import { contains, type Range } from "../../source/text/lines.js";
import type { Lineage } from "./lineage.js";

/** A piece of code in a tree: all that a fix replaces or writes, or a capture within that. */
export interface Piece {
  range: Range;
  /** The innermost node that holds it. */
  holder: Lineage;
}

/** What a metavariable stands for, where it was, and each place where the fix puts it. */
export interface Move {
  nodes: readonly SgNode[];
  from: Piece;
  to: readonly Piece[];
}

const EFFECT = /^(?:call|await|yield|(?:call|new|await|yield|update|named|\w*assignment)_expression|\w+_statement)$/;
const FUNCTION = /^(?:arrow_function|lambda|func_literal|method_definition|(?:generator_)?function\w*)$/;
const CONSTANT = /^(?:number|integer|float|true|false|null|undefined|none|nil|regex|\w+_literal|property_identifier)$/;
const SPREAD = /^(?:spread_element|list_splat|dictionary_splat|keyword_argument|variadic_argument)$/;
const MEMBER = /^(?:member|subscript)_expression$/;
const LINK = /^(?:member|subscript|call|non_null)_expression$/;

/** Whether a fix evaluates its captures as the match did: as often, in that order, and with the same `this`. */
export function keepsEvaluation(before: Piece, after: Piece, moves: readonly Move[]): boolean {
  const acting = moves.filter(({ nodes }) => nodes.some(hasEffect));
  const runsAlike = ({ from, to }: Move): boolean =>
    to.length === 1 && to.every((each) => isConditional(each, after) === isConditional(from, before));
  const mayDepend = ({ nodes, from }: Move): boolean => !nodes.every(isConstant) && !isConditional(from, before);
  return (
    acting.every(runsAlike) &&
    acting.filter(mayDepend).every((one) => !moves.some((other) => isSwapped(one, other) && mayDepend(other))) &&
    moves.every((move) => keepsRole(move, after)) &&
    keepsOuterRole(before.holder, after.holder)
  );
}

function hasEffect(node: SgNode): boolean {
  const kind = String(node.kind());
  if (FUNCTION.test(kind)) return false;
  return EFFECT.test(kind) || kind === "delete" || kind === "<-" || node.children().some(hasEffect);
}

function isConstant(node: SgNode): boolean {
  const kind = String(node.kind());
  if (kind === "string") return !node.children().some((part) => part.is("interpolation"));
  return FUNCTION.test(kind) || (CONSTANT.test(kind) && kind !== "composite_literal");
}

function isSwapped(one: Move, other: Move): boolean {
  const wasFirst = one.from.range[0] < other.from.range[0];
  return one !== other && one.to.some((a) => other.to.some((b) => a.range[0] < b.range[0] !== wasFirst));
}

/** Whether `whole` may run and its part not run, or run later or again. */
function isConditional(part: Piece, whole: Piece): boolean {
  for (let node = part.holder; node.parent && contains(whole.range, node.parent.range); node = node.parent)
    if (mayBeSkipped(node, node.parent)) return true;
  return false;
}

function mayBeSkipped({ index, node }: Lineage, parent: Lineage): boolean {
  const { kind, children } = parent;
  if (FUNCTION.test(kind) || /^(?:catch|except)_clause$|^switch_body$|_case$|^while_statement$/.test(kind)) return true;
  // Python's `a if test else b`.
  if (kind === "conditional_expression") return children[index - 1]?.kind !== "if";
  if (kind === "if_statement") return node.id() !== parent.node.field("condition")?.id();
  if (/^for_\w*statement$|_comprehension$|^generator_expression$/.test(kind))
    return node.id() === parent.node.field("body")?.id();
  if (LINK.test(kind)) return index > 0 && isOptionalChain(parent);
  const isOperation = /_(?:expression|operator)$/.test(kind);
  return isOperation && children.slice(0, index).some((each) => /^(?:(?:&&|\|\||\?\?)=?|and|or|\?)$/.test(each.kind));
}

/** A spread or a keyword argument is not one value, and means the same only at the end of a list that the fix itself writes. */
function keepsRole({ nodes, from, to }: Move, after: Piece): boolean {
  const [node] = nodes;
  if (!node || nodes.length > 1) return true;
  const kind = String(node.kind());
  if (!SPREAD.test(kind)) return to.every(({ holder }) => roleOf(holder) === roleOf(from.holder));
  const isInList = ({ holder }: Piece): boolean =>
    holder.kind === kind &&
    holder.parent !== undefined &&
    contains(after.range, holder.parent.range) &&
    (holder.parent.kind !== "arguments" ||
      !holder.parent.children.slice(holder.index + 1).some(({ node }) => node.isNamed()));
  return to.every(isInList);
}

/** `get(a, b)()` has no `this`, and `a[b]()` has. `get(a, b).c` throws where `a?.[b].c` does not. */
function keepsOuterRole(before: Lineage, after: Lineage): boolean {
  // An article that replaces one name with another asks for the new one's `this`.
  const isRenamed = before.kind !== "call_expression" && !isOptionalChain(before) && !isOptionalChain(after);
  return isRenamed || roleOf(before) === roleOf(after);
}

/** What the code around an expression takes from it besides its value. */
function roleOf(expression: Lineage): string {
  const roles: string[] = [];
  if (isOptionalChain(expression) && isChainedOn(expression)) roles.push("short circuit");
  let [inner, outer] = [expression, expression];
  while (isTransparent(inner)) inner = inner.children[inner.kind === "parenthesized_expression" ? 1 : 0] ?? inner;
  while (outer.parent && isTransparent(outer.parent)) outer = outer.parent;
  const isCallee = outer.parent?.kind === "call_expression" && outer.index === 0;
  const isMember = MEMBER.test(inner.kind);
  if (isCallee && isMember) roles.push("this");
  if (isCallee && inner.kind === "identifier" && inner.node.text() === "eval") roles.push("scope");
  if (isMember && outer.parent?.children[0]?.kind === "delete") roles.push("reference");
  return roles.join();
}

/** `(o.m as F)()` is still a call on `o`. */
function isTransparent({ kind, children }: Lineage): boolean {
  return /^(?:parenthesized|non_null|as|satisfies)_expression$/.test(kind) && children.length > 1;
}

function isOptionalLink({ children }: Lineage): boolean {
  return children.some(({ kind }) => kind === "optional_chain" || kind === "?.");
}

function isOptionalChain(expression: Lineage): boolean {
  for (let link: Lineage | undefined = expression; link && LINK.test(link.kind); link = link.children[0])
    if (isOptionalLink(link)) return true;
  return false;
}

/** Whether a plain `.b`, `[b]` or `()` follows. */
function isChainedOn({ parent, index }: Lineage): boolean {
  if (!parent || index > 0 || !LINK.test(parent.kind)) return false;
  return parent.kind === "non_null_expression" ? isChainedOn(parent) : !isOptionalLink(parent);
}
