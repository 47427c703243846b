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

/** Keywords that have their operand right behind them. Elsewhere a match may hold more than the pattern shows. */
const CHAINED = /^(?:as|new|throw|typeof|satisfies)$/;

/** For an ast-grep pattern, whose every name stands in every match, and for rules that are built of patterns. */
export function shortcutForCode(code: unknown): Shortcut {
  if (isRecord(code)) {
    const choices = Array.isArray(code.any) ? code.any.map(shortcutForCode) : [];
    const musts = [code.pattern, code.rule, ...[code.all].flat()].map(shortcutForCode);
    return (source) =>
      musts.every((must) => must(source)) && (choices.length === 0 || choices.some((may) => may(source)));
  }
  const isPlain = typeof code === "string" && !/\/[/*]|#|\\/.test(code);
  // A name that is called is followed by its bracket or its type arguments, and a word by the next word, or by a comment.
  const mentions = Array.from(
    isPlain ? code.matchAll(/(?<![\w$])([A-Za-z_]\w+)(?![\w$])(?=(\()| +([A-Za-z_]\w*)|)/g) : [],
    ([, word = "", call, next]) =>
      new RegExp(
        `\\b${word}\\b${call ? String.raw`\s*[(</?#\\!]` : next && CHAINED.test(word) ? String.raw`\s*(?:${next}|[(/#\\])` : ""}`,
      ),
  );
  return ({ text }) => mentions.every((mention) => mention.test(text));
}

/** Whether a call in a pattern could stand in a file with type arguments that the pattern does not show. */
export function shortcutForTypeArguments(code: unknown): Shortcut {
  const written = JSON.stringify(code);
  if (/<|type_arguments/.test(written)) return () => false;
  const callees = Array.from(written.matchAll(/([\w$]*)\s*\(/g), ([, callee = ""]) => callee);
  const areNamed = typeof code === "string" && callees.every((callee) => /^\w+$/.test(callee));
  const mention = areNamed ? new RegExp(`\\b(?:${callees.join("|")})\\s*<`) : /(?<!=)>\s*\(/;
  return ({ text }) => (!areNamed || callees.length > 0) && mention.test(text);
}

/** Whether a member or a call in a pattern could stand in a file with a `?.` that the pattern does not show. */
export function shortcutForOptionalChains(code: unknown): Shortcut {
  const written = JSON.stringify(code);
  if (/\?\\*\.|optional_chain/.test(written)) return () => false;
  const links = Array.from(written.matchAll(/([\w$]*)(?:\.([\w$]+)|(?<=[\w$)])[([])/g), ([, before = "", after]) =>
    after !== undefined && !after.includes("$")
      ? `\\?\\.\\s*${after}\\b`
      : /^\w+$/.test(before)
        ? `\\b${before}\\s*\\?\\.`
        : "\\?\\.",
  );
  const mention = new RegExp(links.join("|"));
  return ({ text }) => links.length > 0 && mention.test(text);
}
