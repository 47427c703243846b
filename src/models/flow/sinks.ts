import { lazy } from "../../package.js";
import { lastNamesOf, packagesThat, rowsAbout } from "../../source/libraries/index.js";
import type { Role } from "../../source/libraries/row.js";
import { importedBy, importsIn } from "../../source/project/import-graph.js";
import { allDependencies } from "../../source/project/packages.js";
import { Project } from "../../source/project/project.js";
import { readSource, Source } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { type Call, is, isFunction, nameOf, type Node, stringOf } from "../../source/syntax/nodes.js";
import { words } from "../../source/text/phrases.js";
import { handlersIn } from "../api.js";
import { CodeHandler } from "../http/handling/code-handler.js";
import { calleeName } from "../policies/verdict.js";
import { isCallOfName } from "../values/code-names.js";
import { shellTextOf, sqlTextOf } from "../values/command-texts.js";
import { argumentsOf, evaluate } from "../values/evaluate.js";
import { Frame, topFrameOf } from "../values/frame.js";
import { propertiesOf } from "../values/members.js";
import { mayMention } from "../values/mentions.js";
import { exportedNames, exportValue } from "../values/modules.js";
import { type Argument, type Expression, expressionOf, type Value } from "../values/value.js";
import type { CodeName } from "../values/written-names.js";
import { AS_TEXT, type Portion } from "./access-paths.js";

/** A call or a reply that a flow may end in. */
interface Sink {
  at: Expression;
  /** As a message calls it. */
  name: string;
  values: Portion[];
  /** What makes a value safe, where the sink reads text as code. */
  escape?: Role;
}

/** Methods that take a statement as a text, or as a field of an object. Any client may have them. */
const STATEMENT_METHODS = words("query execute");
const STATEMENT_FIELDS = ["text", "sql"];

/** The sinks of a file. Following a callee may read other files, so most files and calls are ruled out by their words. */
export function sinksIn(source: Source, name: CodeName): Sink[] {
  const family = "family" in name ? name.family : undefined;
  if (family === "response") return repliesIn(source);
  if (family === "sql") return statementsIn(source);
  if (family === "shell") return commandsIn(source);
  // A function of that name, such as postgres.js's `sql(row)`, is not what the word means.
  if ("path" in name && name.home === undefined && ["sql", "shell"].includes(name.path.join())) return [];
  if ("path" in name && !mayMention(source, name)) return [];
  return callsIn(source).flatMap((at) =>
    isCallOfName(name, at) ? { at, name: calleeName(at), values: portionsOf(argumentsOf(at), []) } : [],
  );
}

/** Those that are given anything but constants. */
function callsIn(source: Source): Expression<Call>[] {
  const frame = source.derive(topFrameOf);
  const isFixed = (node: Node): boolean => is(node, "Literal") || stringOf(node) !== undefined || isFunction(node);
  return source.tree
    .all("CallExpression", "NewExpression")
    .flatMap((node) => (node.arguments.every(isFixed) ? [] : { node, frame }));
}

function portionsOf(given: readonly Argument[], path: readonly string[]): Portion[] {
  return given
    .flatMap((each) => expressionOf(each) ?? [])
    .map(({ node, frame }) => ({
      node,
      frame,
      path: is(node, "SpreadElement") && path.length > 0 ? ["0", ...path] : path,
    }));
}

/** The methods that run SQL in the project's own libraries, and a test for a file that may call one. */
function sqlMethodsOf(project: Project): { isOne: (name: string) => boolean; mention: RegExp } {
  const rows = allDependencies(project)
    .flatMap(rowsAbout)
    .filter(({ role }) => role === "runs SQL");
  const names = new Set([...STATEMENT_METHODS, "raw", "prepare", ...rows.flatMap(lastNamesOf)]);
  return {
    isOne: (name) => names.has(name) || name.includes("Raw"),
    mention: new RegExp(
      `(?:\\b(?:${[...names].map((name) => name.replace("$", "")).join("|")})|Raw(?:Unsafe)?)\\s*[(<]`,
    ),
  };
}

function statementsIn(source: Source): Sink[] {
  const { isOne, mention } = source.project.derive(sqlMethodsOf);
  return (mention.test(source.text) ? callsIn(source) : []).flatMap((at): Sink[] => {
    const method = nameOf(at.node.callee) ?? "";
    const [first] = at.node.arguments;
    const fields = STATEMENT_METHODS.has(method) ? STATEMENT_FIELDS : [];
    const given = isOne(method) && stringOf(first) === undefined ? sqlTextOf(at) : [];
    const values = [[AS_TEXT], ...fields.map((field) => [field, AS_TEXT])].flatMap((path) => portionsOf(given, path));
    return values.length > 0 ? [{ at, name: calleeName(at), values, escape: "escapes for SQL" }] : [];
  });
}

function namesShell(text: string): boolean {
  return shellPackages().some((name) => text.includes(name));
}

const shellPackages = lazy(() => [...packagesThat("runs shell"), ...packagesThat("runs program")]);
const handsOutShell = summary("shells", (project, name): boolean => {
  const source = readSource(project, name);
  if (!source || !namesShell(source.text) || !source.parses) return false;
  const frame = Frame.of(source);
  return ["default", ...exportedNames(frame)].some((each) => holdsShell(exportValue(frame, each)));
});

function holdsShell(value: Value): boolean {
  if (value.kind === "object") return [...propertiesOf(value).known.values()].map(evaluate).some(isShell);
  return isShell(value);
}

function isShell(value: Value): boolean {
  return value.kind === "external" && namesShell(value.origin);
}

/** A file may have its shell from another, as `export const run = promisify(exec)` hands one out. */
function commandsIn(source: Source): Sink[] {
  const { project, name, text, isStored } = source;
  const imports = (): string[] => (isStored ? importedBy(project, name) : importsIn(project, name, text));
  const mayRun = namesShell(text) || imports().some((each) => handsOutShell(project, each));
  return (mayRun ? callsIn(source) : []).flatMap((at): Sink[] => {
    const values = portionsOf(shellTextOf(at), [AS_TEXT]);
    return values.length > 0 ? [{ at, name: calleeName(at), values, escape: "escapes for shell" }] : [];
  });
}

function repliesIn(source: Source): Sink[] {
  const sent = handlersIn(source).flatMap((handler) => (handler instanceof CodeHandler ? handler.trace.sent : []));
  return sent.flatMap((at) =>
    at.body && at.frame.source.name === source.name
      ? { at, name: "the response", values: portionsOf([at.body], []) }
      : [],
  );
}
