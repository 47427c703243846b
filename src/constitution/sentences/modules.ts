import { enumerate } from "../../source/text/phrases.js";
import { inWords } from "./clause.js";
import { syntax } from "./constructs.js";
import { TESTS } from "./places.js";

const EXPORTED: [RegExp, string][] = [
  [/function/i, "functions"],
  [/class/i, "classes"],
  [/type|interface/i, "types"],
  [/constant/i, "constants"],
];

const jsdoc = inWords(
  {
    needs: [/[jt]sdoc/i, /\bexport|public function/i],
    words: `
      jsdoc tsdoc comment comments block documentation documented document doc docs exported export exports function functions class classes type types interface interfaces
      constant constants symbol symbols carry include includes need needs add write on or`,
    more: "public methods components hooks apis api comprehensive complete clear describing explaining its their value purpose parameters params return returns values @param @returns examples",
  },
  (sentence) => {
    // In "with parameters and return types", the types are not what is exported.
    const subject = sentence.replace(/\b(?:describing|explaining|returns?)\b.*/i, "");
    const named = EXPORTED.filter(([word]) => word.test(subject)).map(([, kind]) => kind);
    const kinds =
      named.length > 0
        ? named
        : /\bexports\b|every export|symbol/i.test(sentence)
          ? EXPORTED.map(([, kind]) => kind)
          : [];
    const reports = `exported ${enumerate(kinds)} with no JSDoc comment`;
    return kinds.length > 0
      ? [{ keys: { use: "require-jsdoc", options: { for: kinds } }, reports, exclude: [...TESTS, "**/*.config.*"] }]
      : undefined;
  },
);

const nodePrefix = inWords(
  {
    needs: [/`node:`|\bnode: (?:prefix|protocol)/i, /prefix|protocol/i],
    words:
      "node node.js nodejs built-in built-ins builtin builtins core module modules import imports imported importing prefix prefixes prefixed protocol when prefer",
  },
  () => [{ keys: { use: "node-prefix" }, reports: "imports of Node's own modules with no `node:`" }],
);

const typeImports = inWords(
  {
    needs: [/import type|type-only imports|type imports/i, /\b(?:use|prefer|must|should|with)\b/i],
    words: "import imports imported importing type types type-only only when prefer syntax explicit",
  },
  () => [{ keys: { use: "type-imports" }, reports: "imports of types that are not marked `type`" }],
);

const UNTYPED = ":not([returnType])";

const returnTypes = inWords(
  {
    needs: [/return types?/i, /\b(?:exported|public|all|every)\b/i, /function/i],
    words:
      "exported function functions explicit explicitly return type types annotation annotations declare declared specify define on their",
    more: "public methods parameter parameters typed",
  },
  (sentence) => [
    {
      ...syntax(
        `:matches(ExportNamedDeclaration, ExportDefaultDeclaration) > FunctionDeclaration${UNTYPED}, ExportNamedDeclaration > VariableDeclaration > VariableDeclarator:not([id.typeAnnotation]) > :function${UNTYPED}`,
        "exported functions with no return type",
        "This function's return type is inferred. Write it out.",
      ),
      scope: ["**/*.{ts,tsx,mts,cts}"],
      isPartial: !/exported/i.test(sentence),
    },
  ],
);

/** JSDoc and types on exports, and the form of imports. */
export const MODULES = [jsdoc, returnTypes, nodePrefix, typeImports];
