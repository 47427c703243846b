import { isBuiltin } from "node:module";
import { enumerate, quote, words } from "../../source/text/phrases.js";
import { type Clause, every } from "./clause.js";
import { readPlaces } from "./places.js";
import { splitList, unquote } from "./vocabulary.js";

/** What a sentence's verb says of its object. "Use" says least, so its object must be recognised for what it is. */
export type Sense = "import" | "call" | "use";

const syntax = (selector: string, reports: string, message: string): Clause => ({
  keys: { selector, message },
  reports,
});
const calls = (name: string, reports: string): Clause => ({
  keys: { use: "restricted-calls", options: { deny: [name] } },
  reports,
});
const imports = (deny: string[], reports: string): Clause => ({
  keys: { use: "restricted-imports", options: { deny } },
  reports,
});

export const DEFAULT_EXPORTS = syntax(
  'ExportDefaultDeclaration, ExportSpecifier[exported.name="default"]',
  "default exports",
  "This is a default export. Export it by name.",
);

const CONSTRUCTS: [RegExp, Clause][] = [
  [
    /^(?:explicit |typescript(?:'s)? )?(?:type )?any(?: types?| keyword| annotations?)?$/,
    syntax("TSAnyKeyword", "the type `any`", "`any` turns type checking off. Name the type, or use `unknown`."),
  ],
  [/^(?:default exports?|export default)$/, DEFAULT_EXPORTS],
  [/^(?:typescript )?enums?$/, syntax("TSEnumDeclaration", "enums", "This is an enum. Use a union of literals.")],
  [/^var(?: declarations?| keyword)?$/, { keys: { use: "no-var" }, reports: "`var`" }],
  [
    /^debugger(?: statements?)?$/,
    syntax("DebuggerStatement", "`debugger`", "This stops the program in a debugger. Remove it."),
  ],
  [
    /^non-null assertions?(?: \(!\))?$/,
    syntax("TSNonNullExpression", "non-null assertions", "`!` hides a missing value. Check for it."),
  ],
  [
    /^(?:export \*|(?:wildcard|star) (?:re-)?exports)$/,
    syntax("ExportAllDeclaration:not([exported])", "`export *`", "`export *` hides what is exported. List the names."),
  ],
  [/^console(?: statements| calls| methods| logging)?$/, calls("console.*", "calls of `console`")],
  [
    /^hard-?coded (?:secrets|credentials|api keys|passwords)$/,
    { keys: { use: "no-hardcoded-secrets" }, reports: "hardcoded secrets" },
  ],
  [
    /^(?:parent-relative|relative parent|parent(?: directory)?) imports$/,
    imports(["../**"], "imports that start with `../`"),
  ],
];

const FAMILIES = [
  {
    name: /^(?:(?:database|db|orm|sql)(?: or orm)? (?:calls?|quer(?:y|ies)|access|operations?)|the (?:database|db))$/,
    members: /^(?:prisma|typeorm|knex|sequelize|mongoose|mongodb|drizzle|kysely|pg|mysql2?|sqlite|(?:raw )?sql|orm)$/,
    clause: calls("database", "database queries"),
  },
  {
    name: /^(?:(?:outgoing |outbound |external )?(?:http|network|api) (?:calls?|requests?))$/,
    members: /^(?:fetch|axios|ky|got|superagent|undici|node-fetch|xmlhttprequest|xhr)$/,
    clause: calls("http", "HTTP requests"),
  },
];

const GLOBALS = words(
  "eval fetch alert confirm prompt require setTimeout setInterval localStorage sessionStorage XMLHttpRequest window document",
);

const PACKAGES = words(`
  lodash underscore ramda moment dayjs luxon jquery axios got ky superagent express fastify koa hono react vue svelte
  next redux mobx zustand rxjs bluebird knex sequelize mongoose mongodb typeorm pg mysql mysql2 redis ioredis zod joi
  yup winston pino chalk uuid dotenv jest vitest mocha chai sinon enzyme stripe firebase graphql electron bcrypt`);

/** Words that follow "import" in rules about imports in general. */
const NOT_PACKAGES = words(`
  anything everything nothing something it them itself other directly dynamically relatively circularly upward twice
  outside above below state data logic code implementation third-party side-effect deprecated unused legacy production`);

/** Reads the objects of a ban: constructs, families of calls, APIs, packages and, after "import", places. */
export function readThings(text: string, sense: Sense): Clause[] | undefined {
  const whole = readThing(text, sense);
  return whole ? [whole] : every(splitList(text), (item) => readThing(item, sense));
}

function readThing(written: string, given: Sense): Clause | undefined {
  const [, lead = "", rest = ""] =
    /^(?:(?:all|any(?= (?!types?$|keyword))|direct|raw) )*(?:the )?((?:use|usage|imports?|calls?) (?:of|from|to) )?(.+)$/i.exec(
      written,
    ) ?? [];
  const plain = rest
    .replaceAll("`", "")
    .replace(/^(["'])(\w+)\1/, "$2")
    .toLowerCase();
  const family = familyOf(written.toLowerCase().replace(/^(?:(?:all|any|direct) )+/, ""));
  const construct = CONSTRUCTS.find(([pattern]) => pattern.test(plain.replace(/^the /, "")))?.[1];
  if (given !== "import" && !lead.startsWith("import") && (family ?? construct)) return family ?? construct;

  const [, bare = "", noun = ""] =
    /^(?:the )?(.+?)(?: (package|library|imports?|calls?|statements?|function|usage|api))?$/i.exec(rest) ?? [];
  const sense = /import|package|library/i.test(lead + noun)
    ? "import"
    : /call|function/i.test(lead + noun)
      ? "call"
      : given;
  const name = unquote(bare);
  if (sense !== "import" && isApi(name, sense, name !== bare))
    return calls(name.replace(/\(\)$/, ""), `uses of ${quote(name)}`);
  const target = readImportTarget(bare, sense === "import");
  return (
    target && {
      ...imports(target.entries, `imports of ${enumerate(target.entries.map(quote), "or", 3)}`),
      guesses: target.guesses,
    }
  );
}

/** "HTTP calls (fetch, axios)": the brackets give examples, and must hold nothing else. */
function familyOf(text: string): Clause | undefined {
  const [, name = "", examples] = /^(.+?)(?: \((?:e\.g\.,? |such as |like )?(.+?)(?:,? etc\.?)?\))?$/.exec(text) ?? [];
  const family = FAMILIES.find((each) => each.name.test(name));
  const listed = examples === undefined ? [] : splitList(examples.replaceAll("/", ", "));
  return listed.every((example) => family?.members.test(unquote(example))) ? family?.clause : undefined;
}

function isApi(name: string, sense: Sense, isCode: boolean): boolean {
  if (
    !/^[A-Za-z_$][\w$]*(?:\.(?:[\w$]+|\*))*(?:\(\))?$/.test(name) ||
    /\.(?:[cm]?[jt]sx?|io|json|env\.\w+\.)$/.test(name)
  )
    return false;
  if (/^any$/i.test(name) || (PACKAGES.has(name.toLowerCase()) && !name.endsWith(")"))) return false;
  return GLOBALS.has(name) || /\.|\(\)$/.test(name) || (sense === "call" && (isCode || /^[a-z]+[A-Z]/.test(name)));
}

/** The entries of `restricted-imports` for a package or a place. */
export function readImportTarget(
  text: string,
  isImported: boolean,
): { entries: string[]; guesses: Clause["guesses"] } | undefined {
  const name = unquote(text);
  const known = name.toLowerCase().replace(/\.js$/, "");
  if (known === "prisma") return { entries: ["@prisma/client"], guesses: [] };
  if (PACKAGES.has(known)) return { entries: [known], guesses: [] };
  if (/^(?:@[\w.-]+\/|node:)[\w./*-]+$/.test(name) || (isBuiltin(name) && /^(?:fs|child_process|vm)\b/.test(name)))
    return { entries: [name], guesses: [] };
  const places = readPlaces(text);
  const isPackageLike = /^[a-z\d][\w.-]*(?:\/[\w.-]+)*$/.test(name);
  // `lodash/fp` could be a package or a path, and is denied as either.
  if (places)
    return {
      entries: [...places.globs, ...(isPackageLike && /^(?!src\/).+\//.test(name) ? [name] : [])],
      guesses: places.guesses,
    };
  const isWord =
    name === text &&
    (NOT_PACKAGES.has(name) || (/^[a-z]+(?:s|ly|ing|ed)$/.test(name) && !/js$/.test(name) && !isBuiltin(name)));
  return isPackageLike && !isWord && isImported ? { entries: [name], guesses: [] } : undefined;
}
