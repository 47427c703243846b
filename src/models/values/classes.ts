import { oncePer } from "../../package.js";
import { type Call, type ClassNode, is, keyOf, type Node, type Of, pathOf } from "../../source/syntax/nodes.js";
import { namesIn } from "../../source/syntax/scope.js";
import { Tree } from "../../source/syntax/tree.js";
import { groupBy } from "../../source/text/groups.js";
import { argumentsOf, valueOf } from "./evaluate.js";
import { Frame } from "./frame.js";
import { bound } from "./members.js";
import {
  type Argument,
  type ClassValue,
  either,
  type Expression,
  extend,
  type Instance,
  UNKNOWN,
  type Value,
} from "./value.js";
import { instanceOfType } from "./variables.js";

/** How far `extends` is followed, which also ends a cycle. */
const MAX_ANCESTORS = 8;

type Self = ClassValue | Instance;

/** A class, then those of the project that it extends, and the package's class at the top if there is one. */
export function lineageOf(type: ClassValue): { classes: ClassValue[]; base: Value } {
  const classes = [type];
  for (let last = type; ;) {
    const base =
      last.node.superClass && classes.length < MAX_ANCESTORS ? valueOf(last.node.superClass, last.frame) : UNKNOWN;
    if (base.kind !== "class") return { classes, base };
    classes.push((last = base));
  }
}

const framesByClass = oncePer<Self, Map<Node, { body: Frame; constructor: Frame }>>(() => new Map());

/** The frames in which one object's fields and its constructor run, for its own class or one that it extends. */
export function framesOf(self: Self, type: ClassValue): { body: Frame; constructor: Frame } {
  const byClass = framesByClass(self);
  let frames = byClass.get(type.node);
  if (!frames) {
    const body = self.kind === "class" ? type.frame : type.frame.enter(type.node, [], undefined, self);
    const constructor = self.kind === "instance" ? constructorOf(type) : undefined;
    // Working out the arguments may ask for these frames again.
    byClass.set(type.node, { body, constructor: body });
    frames = {
      body,
      constructor:
        constructor && self.kind === "instance"
          ? body.enter(constructor, argumentsTo(type, self), undefined, self)
          : body,
    };
    byClass.set(type.node, frames);
  }
  return frames;
}

/** What `new` was given, or what the nearest subclass with a constructor gives to `super`. */
function argumentsTo(type: ClassValue, self: Instance): readonly Argument[] {
  const { classes } = lineageOf(self.of);
  const below = classes.slice(
    0,
    Math.max(
      classes.findIndex(({ node }) => node === type.node),
      0,
    ),
  );
  const call = superCallAmong(below, self);
  return call ? argumentsOf(call) : self.args;
}

/** The `super(…)` or `new` whose arguments reach the package's class that an object's classes extend. */
export function baseCallOf(self: Instance): Expression<Call> | undefined {
  return superCallAmong(lineageOf(self.of).classes, self) ?? self.made;
}

function superCallAmong(classes: readonly ClassValue[], self: Instance): Expression<Call> | undefined {
  const child = classes.findLast(constructorOf);
  const constructor = child && constructorOf(child);
  const node =
    constructor &&
    Tree.of(constructor)
      .within(constructor, "CallExpression")
      .find(({ callee }) => is(callee, "Super"));
  return node && { node, frame: framesOf(self, child).constructor };
}

export function constructorOf({ node }: ClassValue): Of<"FunctionExpression"> | undefined {
  const method = node.body.body.find(
    (member) => is(member, "MethodDefinition") && member.kind === "constructor" && member.value.body,
  );
  return is(method, "MethodDefinition") && is(method.value, "FunctionExpression") ? method.value : undefined;
}

interface ClassIndex {
  members: Map<string, Node[]>;
  /** By their target, such as `this.name`. */
  assignments: Map<string, Of<"AssignmentExpression">[]>;
}

const indexOf = oncePer((type: ClassNode): ClassIndex => ({
  members: groupBy<Node>(type.body.body, (member) => keyOf(member) ?? ""),
  assignments: groupBy(
    Tree.of(type).within(type.body, "AssignmentExpression"),
    ({ left }) => pathOf(left)?.join(".") ?? "",
  ),
}));

export function classMember(self: Self, name: string): Value {
  const type = self.kind === "class" ? self : self.of;
  return ownMember(self, type, name) ?? memberAbove(self, type, name);
}

/** `super.name`, written in the class `holder`. */
export function inheritedMember(self: Value, holder: Node | undefined, name: string): Value {
  if (self.kind !== "class" && self.kind !== "instance") return UNKNOWN;
  const type = lineageOf(self.kind === "class" ? self : self.of).classes.find(({ node }) => node === holder);
  return type ? memberAbove(self, type, name) : UNKNOWN;
}

function memberAbove(self: Self, type: ClassValue, name: string): Value {
  const { classes, base } = lineageOf(type);
  for (const ancestor of classes.slice(1)) {
    const value = ownMember(self, ancestor, name);
    if (value) return value;
  }
  return base.kind === "external" ? extend(extend(base, { typed: classes.at(-1) ?? type }), { name }) : UNKNOWN;
}

/** Nothing if the class itself does not declare it. */
function ownMember(self: Self, type: ClassValue, name: string): Value | undefined {
  const { body, constructor } = framesOf(self, type);
  const { member, injected, given } = declarationOf(self, type, name);
  if (is(member, "MethodDefinition") || (is(member, "PropertyDefinition") && member.value)) {
    const value = member.value ? bound(valueOf(member.value, body), self) : UNKNOWN;
    // The constant that a field starts with may be replaced.
    if (value.kind !== "unknown" && (value.kind !== "constant" || is(member, "MethodDefinition"))) return value;
  }

  if (injected) return valueOf(injected, constructor);
  if (!is(member, "PropertyDefinition") && given.length === 0) return undefined;
  const value = either(given.map((node) => valueOf(node, constructor)));
  const annotation = is(member, "PropertyDefinition") ? member.typeAnnotation : undefined;
  return value.kind === "unknown" ? instanceOfType(annotation, body) : value;
}

/** The expressions that give a field its value, in the nearest class that has any. */
export function fieldDefinitionsOf(self: Self, name: string): Expression[] {
  for (const type of lineageOf(self.kind === "class" ? self : self.of).classes) {
    const { member, injected, given } = declarationOf(self, type, name);
    const nodes = injected ? [injected] : given;
    if (is(member, "MethodDefinition")) break;
    if (nodes.length > 0) return nodes.map((node) => ({ node, frame: framesOf(self, type).constructor }));
  }
  return [];
}

interface Declaration {
  member: Node | undefined;
  /** The constructor's parameter, in `constructor(private ledger: Ledger)`. */
  injected: Node | undefined;
  /** A field's initializer, and all that is assigned to it. */
  given: Node[];
}

function declarationOf(self: Self, type: ClassValue, name: string): Declaration {
  const isStatic = self.kind === "class";
  const { members, assignments } = indexOf(type.node);
  const member = members.get(name)?.findLast((each) => "static" in each && each.static === isStatic);
  const injected = (isStatic ? [] : (constructorOf(type)?.params ?? []))
    .filter((each) => is(each, "TSParameterProperty"))
    .flatMap(namesIn)
    .find((id) => id.name === name);
  const owners = isStatic ? ["this", type.node.id?.name] : ["this"];
  const assigned = owners.flatMap((owner) => assignments.get(`${owner ?? ""}.${name}`) ?? []).map(({ right }) => right);
  const initial = is(member, "PropertyDefinition") && member.value ? [member.value] : [];
  return { member, injected, given: [...initial, ...assigned] };
}
