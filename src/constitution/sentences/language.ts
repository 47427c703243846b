import { inWords, wordings, type Wording } from "./clause.js";
import {
  NEXT,
  COMMONJS,
  CLASS_COMPONENTS,
  PAGES_ROUTER,
  syntax,
  LOOSE_EQUALITY,
  JAVASCRIPT_FILES,
} from "./constructs.js";
import { TESTS } from "./places.js";

const SCRIPTS = "{js,jsx,mjs,cjs,ts,tsx,mts,cts}";

const onlyTypeScript = inWords(
  {
    needs: [/typescript/i, /^language:|\b(?:all|always|throughout|only|exclusively|everywhere|written)\b/i],
    words: "typescript language written write implemented source application production only exclusively everywhere 0",
  },
  () => [JAVASCRIPT_FILES],
);

const esModules = inWords(
  {
    needs: [
      /\b(?:es ?\d*|ecmascript) modules?\b|\besm\b/i,
      /\b(?:only|use[ds]?|always|must|throughout|exclusively)\b/i,
    ],
    words: "es es6 ecmascript esm module modules only exclusively syntax import export type everywhere native",
  },
  () => [{ ...COMMONJS, isPartial: true }],
);

const typeModule = wordings(
  [
    '(?:(?:required )?`?package\\.json`?(?::| must (?:have|set|contain|include|declare)) )`"?type"?: "module"`',
    '(?:set |use )?`"?type"?: "module"` in `?package\\.json`?',
  ],
  () => [
    {
      keys: { use: "config-setting", options: { files: ["package.json"], key: "type", is: "module" } },
      reports: 'a `package.json` with no `"type": "module"`',
      grounds: [{ name: "package.json", globs: ["package.json"] }],
      isPartial: true,
    },
  ],
);

const functionComponents = inWords(
  {
    needs: [/\bfunction(?:al)? (?:react )?components\b|\bcomponents (?:\w+ ){1,2}functional\b/i],
    words: "react function functional components only exclusively prefer write written as",
    more: "hooks proper typescript interfaces",
  },
  () => [CLASS_COMPONENTS],
);

const appRouter = inWords(
  {
    needs: [/\bapp router\b/i, /\b(?:only|use[ds]?|always|must|exclusively)\b/i],
    words: "next.js nextjs 0 app router only exclusively directory routing routes layouts pages",
  },
  (sentence) => (/pages router/i.test(sentence) ? undefined : [PAGES_ROUTER]),
);

const nextImage = inWords(
  {
    needs: [/next\/image|next\.?js `?<?image/i],
    words: "next next.js nextjs image images <image> component optimize optimized optimization via always rendered",
  },
  () => [
    {
      ...syntax(
        'JSXOpeningElement[name.name="img"]',
        "`<img>` in JSX",
        "This image is not optimized. Use `next/image`.",
      ),
      // The renderer of these knows only plain elements.
      exclude: [...TESTS, `**/{opengraph-image,twitter-image,icon,apple-icon}.${SCRIPTS}`, "**/{og,email,emails}/"],
      grounds: [NEXT],
      survives: "views",
    },
  ],
);

const QUOTES = { single: "'", double: '"' };

const quotes = inWords(
  {
    needs: [/\b(?:single|double) quotes\b/i],
    words: "single double quotes string strings literals prefer preferred typescript javascript",
  },
  (sentence) => {
    if (/single/i.test(sentence) && /double/i.test(sentence)) return undefined;
    const [kind, other] = /single/i.test(sentence) ? (["single", "double"] as const) : (["double", "single"] as const);
    // A string that holds the wanted quote may use the other, as formatters have it.
    const selector = `:not(JSXAttribute) > Literal[raw=/^${QUOTES[other]}[^${QUOTES[kind]}]*$/]`;
    const message = `This string is in ${other} quotes. Use ${kind} ones.`;
    return [
      {
        ...syntax(selector, `strings in ${other} quotes`, message),
        survives: "labels",
        unlessAbout: /\b(?:jsx|html|json|yaml|sql|attributes?)\b/i,
      },
    ];
  },
);

const strictEquality = wordings(
  ["(?:always )?use (?:strict equality(?: \\(`?===`?\\))?|`?===`?(?: and `?!==`?)?)"],
  () => [LOOSE_EQUALITY],
);

const nodeVersion = wordings(
  [
    `(?:(?:runtime|platform|requires?|use|target):? )?node(?:\\.?js)?(?: version)?:? ?(?:>= ?|≥ ?|[~^])?v?(?<major>\\d\\d)[\\d.x]*(?: lts)?(?:\\+| or (?:later|higher|newer|above))?(?: lts)?(?: (?:is )?required| minimum)?`,
  ],
  ({ major = "" }) => [
    {
      keys: { use: "dependencies", options: { versions: [`node@>=${major}`] } },
      reports: `an \`engines.node\` that admits a Node below ${major}`,
      grounds: [{ name: "Node in `engines`", packages: ["node"] }],
      isPartial: true,
      survives: "labels",
    },
  ],
);

/** Which language the code is in, and which of its forms and of its framework's it keeps to. */
export const LANGUAGE: Wording[] = [
  onlyTypeScript,
  esModules,
  ...typeModule,
  functionComponents,
  appRouter,
  nextImage,
  quotes,
  ...strictEquality,
  ...nodeVersion,
];
