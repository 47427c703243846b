import type * as Oxc from "oxc-parser";
import { lazy, load } from "../../package.js";
import type { Range } from "../text/lines.js";
import { scriptIn } from "./embedded-scripts.js";
import type { Of } from "./nodes.js";
import { refusalToParse } from "./parse-limits.js";

export interface Comment {
  type: string;
  value: string;
  range: Range;
}

interface Parsed {
  /** Read on first use: most of the cost is here. */
  readonly program: Of<"Program">;
  comments: Comment[];
}

export class SyntaxFault extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** The script may be sound, and is beyond a limit. */
export class TooMuch extends SyntaxFault {}

export const SCRIPT_LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

type Parser = Pick<typeof Oxc, "parseSync" | "visitorKeys">;

/**
 * oxc, put together from three modules that import no other. Its entry point does, and `require` resolves those
 * imports without the hooks of Yarn Plug'n'Play, so it cannot find them inside Yarn's archives.
 */
export const oxc = lazy((): Parser => {
  const native = load("oxc-parser/src-js/bindings") as { parseSync: (...args: unknown[]) => unknown };
  const { wrap } = load("oxc-parser/src-js/wrap") as { wrap: (result: unknown) => Oxc.ParseResult };
  const keys = load("oxc-parser/src-js/generated/visit/keys") as { default: Parser["visitorKeys"] };
  return { parseSync: (name, text, options) => wrap(native.parseSync(name, text, options)), visitorKeys: keys.default };
});

/** Parses JavaScript or TypeScript, with JSX, to the tree that typescript-eslint gives. It needs no `typescript`. */
export function parseScript(fileName: string, fileText: string): Parsed | SyntaxFault {
  const { name, text } = scriptIn(fileName, fileText);
  const refusal = refusalToParse(name, text);
  if (refusal) return new TooMuch(refusal, 0);
  const lang = /\.d\.[cm]?ts$/.test(name)
    ? "dts"
    : /\.[cm]?ts$/.test(name)
      ? "ts"
      : name.endsWith(".tsx")
        ? "tsx"
        : "jsx";
  const sourceTypes = /\.m[jt]s$/.test(name) ? (["module"] as const) : (["unambiguous", "commonjs"] as const);
  let fault: SyntaxFault | undefined;
  for (const sourceType of sourceTypes) {
    const result = oxc().parseSync(name, text, { lang, sourceType, astType: "ts", range: true, preserveParens: false });
    const errors = result.errors.filter(({ severity }) => (severity as string) === "Error");
    const error = errors.find((each) => !isForTypeChecker(each)) ?? errors[0];
    // A fault that the parser cannot read past leaves no statement.
    if (!error || (isForTypeChecker(error) && result.program.body.length > 0)) {
      return {
        get program() {
          return result.program as unknown as Of<"Program">;
        },
        comments: result.comments.map(({ type, value, start, end }) => ({ type, value, range: [start, end] })),
      };
    }
    fault ??= new SyntaxFault(error.message, error.labels[0]?.start ?? 0);
  }
  return fault ?? new SyntaxFault("Unexpected token", 0);
}

/** What `tsc` objects to in code that it can read, such as a `declare` inside another. Bundlers and ESLint let it pass. */
function isForTypeChecker({ codeframe }: Oxc.OxcError): boolean {
  return /^\s*\S+ TS\(\d+\)/.test(codeframe ?? "");
}
