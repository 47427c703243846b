import { lastWordsOf, packagesThat } from "../../source/libraries/index.js";
import type { Role } from "../../source/libraries/row.js";
import { Source } from "../../source/project/source.js";
import { type Call, is, isFunction, keyOf, nameOf, pathOf, unwrap } from "../../source/syntax/nodes.js";
import { quote } from "../../source/text/phrases.js";
import { handlersIn } from "../api.js";
import { taintIn } from "../flow/taint.js";
import { CodeHandler } from "../http/handling/code-handler.js";
import { isCallOfName } from "../values/code-names.js";
import { shellTextOf, sqlTextOf } from "../values/command-texts.js";
import { argumentsOf } from "../values/evaluate.js";
import { Frame } from "../values/frame.js";
import { mayMention } from "../values/mentions.js";
import { type Argument, type Expression, expressionOf } from "../values/value.js";
import { type CodeName, readName } from "../values/written-names.js";
import { calleeName, placeOf, type Step, stepAt, type Verdict } from "./verdict.js";

export interface FlowPolicy {
  from: string;
  to: string;
  unless: string | undefined;
}

interface Sink {
  at: Expression;
  /** As a message calls it. */
  name: string;
  values: readonly Argument[];
  escape?: Role;
}

/** The families that read a text as code: which of a call's arguments that is, and what makes a value safe in it. */
const INTERPRETERS = {
  sql: { textOf: sqlTextOf, role: "runs SQL", escape: "escapes for SQL" },
  shell: { textOf: shellTextOf, role: "runs shell", escape: "escapes for shell" },
} as const;

const MOST_STEPS = 12;

/** The sinks of a file that a source gets to, or may. */
export function judgeFlowsIn(source: Source, { from, to, unless }: FlowPolicy): [Expression, Verdict][] {
  return readName(to)
    .flatMap((name) => sinksIn(source, name))
    .flatMap(({ at, name, values, escape }): [Expression, Verdict][] => {
      const results = values
        .flatMap((each) => expressionOf(each) ?? [])
        .map((each) => taintIn(each, { from, unless, escape }));
      const result = results.find(Array.isArray) ?? results.find(Boolean);
      if (!Array.isArray(result)) return result ? [[at, result]] : [];
      const origin = originIn(result);
      const where = origin.frame.source.name === source.name ? "" : `, from ${placeOf(origin)},`;
      return [
        [
          at,
          {
            problem: `${spell(origin)}${where} gets into ${name}.`,
            steps: [...stepsOf(result, origin), stepAt(at, `gets into ${name}`)],
          },
        ],
      ];
    });
}

function sinksIn(source: Source, name: CodeName): Sink[] {
  if ("family" in name && name.family === "response") return repliesIn(source);
  const interpreter =
    "family" in name && (name.family === "sql" || name.family === "shell") ? INTERPRETERS[name.family] : undefined;
  if (interpreter ? !mayRunText(source, interpreter.role) : "path" in name && !mayMention(source, name)) return [];
  const frame = Frame.of(source);
  return source.tree.all("CallExpression", "NewExpression").flatMap((node): Sink[] => {
    const at = { node, frame };
    if (node.arguments.every((each) => is(each, "Literal") || isFunction(each))) return [];
    if (interpreter && !mayBeCalledSo(node, interpreter.role)) return [];
    const values = interpreter ? interpreter.textOf(at) : isCallOfName(name, at) ? argumentsOf(at) : [];
    return values.length > 0 ? [{ at, name: calleeName(at), values, escape: interpreter?.escape }] : [];
  });
}

/** The last words of the rows with a role. Following a callee may read other files, so a method is told by its name first. */
const wordsFor = (role: Role): Set<string> => lastWordsOf(role === "runs shell" ? [role, "runs program"] : [role]);

function mayBeCalledSo({ callee }: Call, role: Role): boolean {
  const key = keyOf(unwrap(callee));
  return key === undefined || key.endsWith("Raw") || wordsFor(role).has(key);
}

function mayRunText(source: Source, role: Role): boolean {
  if (role === "runs SQL")
    return (
      source.text.includes("Raw") ||
      [...wordsFor(role)].some((word) => new RegExp(`[.$]${word.replace("$", "")}\\b`).test(source.text))
    );
  return [...packagesThat(role), ...packagesThat("runs program"), "exec"].some((word) => source.text.includes(word));
}

function repliesIn(source: Source): Sink[] {
  const sent = handlersIn(source).flatMap((handler) => (handler instanceof CodeHandler ? handler.trace.sent : []));
  return sent.flatMap((at) =>
    at.body && at.frame.source.name === source.name ? { at, name: "the response", values: [at.body] } : [],
  );
}

/** The source as people write it: `req.query.name`, and not only `req`. */
function originIn(way: readonly Expression[]): Expression {
  const [first, next] = way as [Expression, ...Expression[]];
  const isPartOfNext =
    next && is(next.node, "MemberExpression", "CallExpression") && next.node.range[0] === first.node.range[0];
  return isPartOfNext ? originIn(way.slice(1)) : first;
}

/** One step for each line that the value passes. */
function stepsOf(way: readonly Expression[], origin: Expression): Step[] {
  const rest = way.slice(way.indexOf(origin));
  const lines = rest.filter((each, index) => index === 0 || placeOf(each) !== placeOf(rest[index - 1] ?? each));
  return lines
    .slice(0, MOST_STEPS)
    .map((each) => stepAt(each, each === origin ? `${spell(each)} is the source` : `is in ${spell(each)}`));
}

/** Only names are shown, since a literal may be a secret. */
function spell({ node, frame }: Expression): string {
  if (is(node, "CallExpression", "NewExpression")) return `${calleeName({ node, frame }).slice(0, -1)}(…)\``;
  const name = pathOf(node)?.join(".") ?? nameOf(node);
  return name === undefined ? "this value" : quote(name);
}
