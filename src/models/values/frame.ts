import { type Source, sourceAt } from "../../source/project/source.js";
import type { Node } from "../../source/syntax/nodes.js";
import { contains } from "../../source/text/lines.js";
import type { Argument, Value } from "./value.js";

/** How many calls deep values are followed. */
export const MAX_DEPTH = 24;

/** Gives the files that imports lead to. */
type Modules = (name: string) => Source | undefined;

interface World {
  modules: Modules;
  frames: WeakMap<Source, Frame>;
}

/** One run of a module, a function or a loop body. A node has one value per frame, so values can be compared. */
export class Frame {
  readonly values: Map<Node, Value> = new Map();
  /** The frames that the calls in this one have made. */
  calls: Map<Node, Frame | undefined> | undefined;

  private constructor(
    /** The same for all frames whose values can be compared. */
    readonly world: World,
    readonly source: Source,
    readonly owner: Node,
    readonly args: readonly Argument[] = [],
    /** The frame around `owner` in the text. */
    readonly outer?: Frame,
    readonly self?: Value,
    /** The call that made this frame. */
    readonly caller?: { node: Node; frame: Frame },
    readonly depth = 0,
  ) {}

  /** The top level of a script that parses. Other files are read from its project unless `modules` gives them. */
  static of(source: Source, modules: Modules = (name) => sourceAt(source.project, name)): Frame {
    const world = { modules: (name: string) => (name === source.name ? source : modules(name)), frames: new WeakMap() };
    return Frame.#top(world, source);
  }

  static #top(world: World, source: Source): Frame {
    const frame = world.frames.get(source) ?? new Frame(world, source, source.tree.program);
    world.frames.set(source, frame);
    return frame;
  }

  /** The top level of another file, if it is a script that parses. */
  module(name: string): Frame | undefined {
    const source = this.world.modules(name);
    return source?.parses ? Frame.#top(this.world, source) : undefined;
  }

  /** Runs a function or loop that stands in this frame. */
  enter(owner: Node, args: readonly Argument[], caller?: Frame["caller"], self?: Value): Frame {
    const depth = (caller?.frame ?? this).depth + 1;
    return new Frame(this.world, this.source, owner, args, this.around(owner.parent ?? owner), self, caller, depth);
  }

  /** This frame on one side of a choice, where a node has that side's value. */
  assuming(node: Node, value: Value): Frame {
    const frame = new Frame(this.world, this.source, node, [], this, undefined, undefined, this.depth);
    frame.values.set(node, value);
    return frame;
  }

  /** The innermost of this frame and those around it whose code holds `node`. */
  around(node: Node): Frame {
    return this.outer && !contains(this.owner.range, node.range) ? this.outer.around(node) : this;
  }

  /** Whether `fn` is running already, so that entering it would recurse. */
  isRunning(fn: Node): boolean {
    return this.owner === fn || (this.caller?.frame.isRunning(fn) ?? false);
  }
}

/** The top level of a file that is being judged. Through `source.derive`, its articles share what they work out. */
export function topFrameOf(source: Source): Frame {
  return Frame.of(source);
}
