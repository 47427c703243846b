import { oncePer } from "../../package.js";
import { wholeGraph } from "../../source/project/import-graph.js";
import { isTest } from "../../source/project/roles.js";
import { readSource } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import {
  type Call,
  callOf,
  type FunctionNode,
  type Identifier,
  is,
  keyOf,
  labelOf,
  nameOf,
  type Node,
  unwrap,
  wrapped,
} from "../../source/syntax/nodes.js";
import { bindingOf, lookUp, referencesOf } from "../../source/syntax/scope.js";
import { framesOf } from "./classes.js";
import { evaluate, frameOfCall, valueOf } from "./evaluate.js";
import { Frame } from "./frame.js";
import { exportsIn } from "./modules.js";
import type { Expression } from "./value.js";

/** The calls of a function that were found, each as the frame in which it then runs. */
export interface Callers {
  frames: Frame[];
  /** Calls of that name on something that could not be followed. */
  namesakes: Expression<Call>[];
  /** Calls that are given it by name, as `names.forEach(print)` is. */
  handedTo?: Expression<Call>[];
  /** False where a bound ended the search. */
  isWhole: boolean;
}

/** An object is made in one file and used in another, so a method's callers may be this many imports away. */
const MAX_HOPS = 3;
const MAX_FILES = 60;

const holdsWord = summary("words", (project, question): boolean => {
  const [name = "", word = ""] = question.split("\n");
  return readSource(project, name)?.text.includes(word) ?? false;
});

const knownIn = oncePer<Frame, Map<Node, Callers>>(() => new Map());

/** The call graph, backwards. Only files that lead to a function's own, and spell its name, are parsed. */
export function callersOf({ node, frame }: Expression<FunctionNode>): Callers {
  const top = frame.module(frame.source.name) ?? frame;
  const known = knownIn(top).get(node) ?? search(node, top);
  knownIn(top).set(node, known);
  return known;
}

function search(fn: FunctionNode, top: Frame): Callers {
  // A constructor is called by its class's name.
  const declared = is(fn.parent, "MethodDefinition") && fn.parent.kind === "constructor" ? fn.parent.parent.parent : fn;
  const name = labelOf(declared) ?? declared.id?.name;
  const isDefault = is(declared.parent, "ExportDefaultDeclaration") || name === "exports";
  const isPrivate = !isDefault && (name === undefined || !mayLeaveFile(fn, name, top));
  const files = isPrivate ? [top.source.name] : filesNear(top, name, isDefault);
  // An import may give it any name.
  const mayBeIt = (node: Node): boolean =>
    (name !== undefined && nameOf(node) === name) ||
    (is(node, "Identifier") && isImportOf(node, isDefault ? undefined : name));
  const callers: Required<Callers> = { frames: [], namesakes: [], handedTo: [], isWhole: files.length <= MAX_FILES };
  for (const frame of files.slice(0, MAX_FILES).flatMap((file) => top.module(file) ?? [])) {
    const isIt = (node: Node): boolean => {
      const value = mayBeIt(node) ? valueOf(node, frame) : undefined;
      return (value?.kind === "function" || value?.kind === "class") && value.node === declared;
    };
    for (const node of frame.source.tree.all("CallExpression", "NewExpression")) {
      const [call, callee] = [{ node, frame }, unwrap(node.callee)];
      if (declared === fn && node.arguments.some(isIt)) callers.handedTo.push(call);
      if (isIt(callee)) callers.frames.push(...frameRunBy(call));
      else if (name !== undefined && nameOf(callee) === name && valueOf(callee, frame).kind === "unknown")
        callers.namesakes.push(call);
    }
  }
  return callers;
}

function frameRunBy(call: Expression<Call>): Frame[] {
  const made = is(call.node, "NewExpression") ? evaluate(call) : undefined;
  return [made?.kind === "instance" ? framesOf(made, made.of).constructor : (frameOfCall(call) ?? [])].flat();
}

function filesNear({ source }: Frame, name: string | undefined, isDefault: boolean): string[] {
  const { project, name: home } = source;
  const graph = project.derive(wholeGraph);
  const near = new Set([home]);
  for (let hop = 0; hop < MAX_HOPS; hop++)
    for (const each of [...near].flatMap((file) => graph.importersOf(file))) if (!isTest(each)) near.add(each);
  const importers = new Set(isDefault ? graph.importersOf(home) : []);
  return [...near].filter(
    (file) =>
      file === home ||
      (importers.has(file) && !isTest(file)) ||
      (name !== undefined && holdsWord(project, `${file}\n${name}`)),
  );
}

function mayLeaveFile(fn: FunctionNode, name: string, { source }: Frame): boolean {
  const binding =
    is(wrapped(fn).parent, "VariableDeclarator") || is(fn, "FunctionDeclaration") ? lookUp(name, fn.parent) : undefined;
  return !binding || source.derive(exportsIn).named.has(name) || referencesOf(binding).some((id) => !callOf(id));
}

/** Whether a name was imported as another, or with none as a file's whole export. */
function isImportOf(id: Identifier, name: string | undefined): boolean {
  const { node, id: declared } = bindingOf(id) ?? {};
  if (name === undefined) return is(node, "ImportDefaultSpecifier", "VariableDeclarator");
  return is(node, "ImportSpecifier") ? nameOf(node.imported) === name : keyOf(declared?.parent) === name;
}
