import { isRecord } from "../../constitution/fields.js";
import type { Source } from "../../source/project/source.js";

/** Whether a file could have a finding. It errs towards yes. */
type Shortcut = (source: Source) => boolean;

/** For core rules that only a long file can break, and that ESLint is slow to start for. */
export function shortcutForRule(ruleId: string, options: unknown): Shortcut | undefined {
  const max = isRecord(options) ? options.max : options;
  if (typeof max !== "number" || !/^max-lines(?:-per-function)?$/.test(ruleId)) return undefined;
  return ({ lines, text }) => lines.positionOf(text.length).line > max;
}

/** Nodes that cannot be written without a word. */
const KEYWORDS = new Map(
  Object.entries({
    any: "TSAnyKeyword",
    await: "AwaitExpression",
    catch: "CatchClause",
    class: "ClassDeclaration ClassExpression",
    debugger: "DebuggerStatement",
    default: "ExportDefaultDeclaration",
    enum: "TSEnumDeclaration TSEnumMember",
    export: "ExportAllDeclaration ExportNamedDeclaration",
    for: "ForStatement ForInStatement ForOfStatement",
    interface: "TSInterfaceDeclaration",
    switch: "SwitchStatement SwitchCase",
    throw: "ThrowStatement",
    try: "TryStatement",
    while: "WhileStatement DoWhileStatement",
    with: "WithStatement",
  }).flatMap(([word, types]) => types.split(" ").map((type) => [type, word] as const)),
);

/** For a selector that picks only these types of node. */
export function shortcutForNodes(types: readonly string[]): Shortcut | undefined {
  const words = types.map((type) => KEYWORDS.get(type));
  const mention = new RegExp(`\\b(?:${words.join("|")})\\b`);
  return words.includes(undefined) ? undefined : ({ text }) => mention.test(text);
}

/** For an ast-grep pattern, whose every name stands in every match. */
export function shortcutForCode(pattern: unknown): Shortcut {
  const words =
    typeof pattern === "string" && !/\/[/*]|#|\\/.test(pattern)
      ? pattern.match(/(?<![\w$])[A-Za-z_]\w+(?![\w$])/g)
      : null;
  const mentions = (words ?? []).map((word) => new RegExp(`\\b${word}\\b`));
  return ({ text }) => mentions.every((mention) => mention.test(text));
}
