import { FUNCTIONS, is, LOOPS, type Node, type Of, unwrap } from "../../source/syntax/nodes.js";
import { outcomeOf } from "../http/handling/branches.js";
import type { Frame } from "../values/frame.js";

/** How many guards have been passed at one point of the code, on the path that has passed fewest. */
interface Counts {
  /** On the paths that have not answered the request. */
  readonly open: number;
  /** On those that have refused it and run on, as after a `res.sendStatus(401)` with no `return`. */
  readonly refused: number;
}

/** The count where there is no such path, which no join picks. */
export const ENDED = Infinity;

export const countsOf = (open: number): Counts => ({ open, refused: ENDED });

/** Where a walk is. */
export interface Place {
  frame: Frame;
  depth: number;
  /** A guard's own queries are no work, and nor is the report of an error. */
  role: "outside" | "handler" | "guard";
  /** It is in a `catch`, or a callback for a rejection. */
  isRecovering?: boolean;
  /** What its function returns is what the walk's first function does. */
  isAnswer?: boolean;
}

const SKIPPED = new Set<string>([...FUNCTIONS, "ClassBody", "TSTypeAnnotation", "Literal", "Identifier"]);

/** Carries counts along the paths of a function's statements. Where paths join, the lowest holds. */
export abstract class ControlFlow {
  protected counts: Counts;
  #exits: number[] = [];
  #breaks: Counts[] = [];

  constructor(passed: number) {
    this.counts = countsOf(passed);
  }

  /** Whether nothing more on this path can change the outcome. */
  protected abstract isSettled(): boolean;
  /** The place of a node's parts. */
  protected abstract placeIn(node: Node, place: Place): Place;
  /** Takes in a node whose parts have been visited. */
  protected abstract leave(node: Node, place: Place): void;
  /** Takes in the end of a function, once its result has been visited. */
  protected abstract exit(result: Node | null, statement: Node, place: Place): void;
  /** Takes in the end of a `catch` block. */
  protected abstract exitCatch(node: Of<"TryStatement">, place: Place): void;
  /** Whether a false result of the function turns the request away. */
  protected abstract refusesWithFalse(place: Place): boolean;
  /** Some paths through a node pass a guard, and others go on without. */
  protected abstract diverge(node: Node, place: Place): void;

  /** Walks the body of a function, or a statement. A path that refuses in it is taken to end there. */
  protected body(node: Node, place: Place, isResult: boolean): void {
    const [outer, before] = [this.#exits, this.counts];
    this.#exits = [];
    if (isResult) this.#return(node, node, place);
    else this.visit(node, place);
    const open = Math.min(this.counts.open, ...this.#exits);
    [this.counts, this.#exits] = [open === before.open ? before : countsOf(open), outer];
  }

  protected visit(node: Node | null, place: Place): void {
    if (!node || SKIPPED.has(node.type) || this.isSettled()) return;
    if (is(node, "IfStatement", "ConditionalExpression")) this.#choose(node, place, (side) => this.visit(side, place));
    else if (is(node, "LogicalExpression")) this.join(node, place, this.#test(node, place).map(countsOf));
    else if (is(node, "ReturnStatement")) this.#return(node.argument, node, place);
    else if (is(node, "TryStatement")) this.#try(node, place);
    else if (is(node, "SwitchStatement")) this.#switch(node, place);
    else if (is(node, ...LOOPS)) this.#loop(node, place);
    else if (is(node, "BreakStatement")) this.#break();
    else {
      const inner = this.placeIn(node, place);
      for (const child of place.frame.source.tree.childrenOf(node)) this.visit(child, inner);
      if (is(node, "ThrowStatement")) this.counts = countsOf(ENDED);
      else this.leave(node, inner);
    }
  }

  protected join(node: Node, place: Place, all: readonly Counts[]): void {
    const open = Math.min(...all.map((each) => each.open));
    this.counts = { open, refused: Math.min(...all.map((each) => each.refused)) };
    if (all.some((each) => each.open > open && each.open !== ENDED)) this.diverge(node, place);
  }

  /** A test may tell the paths that have refused from the others, so those are dropped at one. */
  #choose(node: Of<"IfStatement" | "ConditionalExpression">, place: Place, visit: (side: Node | null) => void): void {
    const starts = this.#test(node.test, place);
    const ends = [node.consequent, node.alternate].map((side, index) => {
      this.counts = countsOf(starts[index] ?? ENDED);
      visit(side);
      return this.counts;
    });
    this.join(node, place, ends);
  }

  /** The counts where a test holds and where it does not. Past `!user || !isAdmin(user)`, the second was called. */
  #test(written: Node, place: Place): [number, number] {
    const node = unwrap(written);
    if (is(node, "UnaryExpression") && node.operator === "!") {
      const [ifTrue, ifFalse] = this.#test(node.argument, place);
      return [ifFalse, ifTrue];
    }
    if (is(node, "LogicalExpression")) {
      const left = this.#test(node.left, place);
      this.counts = countsOf(node.operator === "&&" ? left[0] : left[1]);
      const right = this.#test(node.right, place);
      return node.operator === "&&" ? [right[0], Math.min(left[1], right[1])] : [Math.min(left[0], right[0]), right[1]];
    }
    this.visit(written, place);
    const outcome = is(node, "Literal") ? Boolean(node.value) : outcomeOf({ node, frame: place.frame });
    return [outcome === false ? ENDED : this.counts.open, outcome === true ? ENDED : this.counts.open];
  }

  #switch(node: Of<"SwitchStatement">, place: Place): void {
    this.visit(node.discriminant, place);
    const [before, outer] = [this.counts, this.#breaks];
    this.#breaks = node.cases.some(({ test }) => !test) ? [] : [before];
    // A case that is fallen into has passed no fewer than one that is jumped to.
    for (const clause of node.cases) {
      this.counts = before;
      this.visit(clause, place);
      if (clause !== node.cases.at(-1) && this.isSettled() && this.counts.open !== ENDED) this.#break();
    }
    this.join(node, place, [...this.#breaks, this.counts]);
    this.#breaks = outer;
  }

  /** Its body may run no time at all. */
  #loop(node: Of<(typeof LOOPS)[number]>, place: Place): void {
    const outer = this.#breaks;
    this.#breaks = [];
    for (const child of place.frame.source.tree.childrenOf(node)) {
      const before = this.counts;
      this.visit(child, place);
      if (child === node.body) this.join(node, place, [before, countsOf(this.counts.open)]);
    }
    this.#breaks = outer;
  }

  #break(): void {
    this.#breaks.push(this.counts);
    this.counts = countsOf(ENDED);
  }

  /** A guard that throws has not been passed, so a `catch` that goes on starts where the `try` did. */
  #try(node: Of<"TryStatement">, place: Place): void {
    const before = this.counts;
    this.visit(node.block, place);
    if (node.handler) {
      const after = this.counts;
      this.counts = before;
      this.visit(node.handler.body, { ...place, isRecovering: true });
      this.exitCatch(node, place);
      this.join(node, place, [after, this.counts]);
    }
    this.visit(node.finalizer, place);
  }

  #return(result: Node | null, statement: Node, place: Place): void {
    const inner = result && unwrap(result);
    if (is(inner, "ConditionalExpression"))
      return this.#choose(inner, place, (side) => this.#return(side, statement, place));
    if (result && this.refusesWithFalse(place)) this.counts = countsOf(this.#test(result, place)[0]);
    else this.visit(result, place);
    this.exit(result, statement, place);
    this.#exits.push(this.counts.open);
    this.counts = countsOf(ENDED);
  }
}
