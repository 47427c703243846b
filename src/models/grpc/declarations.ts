import type * as Protobuf from "protobufjs";
import { load } from "../../package.js";
import type { Source } from "../../source/project/source.js";
import type { Range } from "../../source/text/lines.js";

export const protobuf = (): typeof Protobuf => load("protobufjs") as typeof Protobuf;

/** Where a `.proto` file declares things, which protobufjs's parser does not keep. */
interface Declarations {
  package: { name: string; range: Range } | undefined;
  services: Range[];
  /** Each name within the package, such as `Pet.Kind.CAT`. */
  ranges: Map<string, Range>;
  hasSyntax: boolean;
}

const OPENING = /^(?:message|enum|service|group)$/;

/** The same length, with the line breaks that protobufjs knows. */
export function plainTextOf({ text }: Source): string {
  return text.replace(/\r(?!\n)/g, "\n");
}

/** It reads as far as the text has tokens, and never throws. */
export function declarationsIn(source: Source): Declarations {
  const found: Declarations = { package: undefined, services: [], ranges: new Map(), hasSyntax: false };
  const tokens = tokensOf(source);
  /** For each open brace, the name that the names inside start with. Nothing is declared inside an option's value. */
  const scopes: (string | undefined)[] = [""];
  let opening: string | undefined;
  for (const [index, { text, range }] of tokens.entries()) {
    const [scope, before, after] = [scopes.at(-1), tokens[index - 1]?.text ?? "", tokens[index + 1]?.text];
    if (text === "{") {
      scopes.push(opening);
      opening = undefined;
    } else if (text === "}") scopes.pop();
    if (scope === undefined || !/^[\w.]+$/.test(text)) continue;
    const opens = OPENING.test(before) && after === (before === "group" ? "=" : "{");
    if (opens || before === "rpc" || (after === "=" && !/^(?:option|[[,])$/.test(before)))
      found.ranges.set(scope + text, range);
    if (opens) opening = `${scope}${text}.`;
    if (before === "oneof") opening = scope;
    if (opens && before === "service") found.services.push(range);
    if (scope === "" && before === "package") found.package = { name: text, range };
    if (scope === "" && after === "=" && /^(?:syntax|edition)$/.test(text)) found.hasSyntax = true;
  }
  return found;
}

function tokensOf(source: Source): { text: string; range: Range }[] {
  const tokenizer = protobuf().tokenize(plainTextOf(source), false);
  const tokens: { text: string; range: Range }[] = [];
  let end = 0;
  try {
    for (let text = tokenizer.next(); text !== null; text = tokenizer.next()) {
      if (text === '"' || text === "'") {
        // Its content, and the closing quote.
        tokenizer.next();
        tokenizer.next();
      }
      const start = source.text.indexOf(text, Math.max(end, source.lines.startOf(tokenizer.line)));
      end = start + text.length;
      tokens.push({ text, range: [start, end] });
    }
  } catch {
    // The parser says what is wrong.
  }
  return tokens;
}
