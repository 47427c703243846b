import { isBuiltin } from "node:module";
import { DATABASES } from "../../source/libraries/databases.js";
import { packageNameOf } from "../../source/project/packages.js";
import { enumerate, quote, words } from "../../source/text/phrases.js";
import { type Clause, every, type Ground } from "./clause.js";
import { constructOf, syntax } from "./constructs.js";
import { readPlaces } from "./places.js";
import { splitList, unquote } from "./vocabulary.js";

/** What a sentence's verb says of its object. "Use" says least, so its object must be recognised for what it is. */
export type Sense = "import" | "call" | "use";

const calls = (name: string, reports: string): Clause => ({
  keys: { use: "restricted-calls", options: { deny: [name] } },
  reports,
});
const imports = (deny: string[], reports: string): Clause => ({
  keys: { use: "restricted-imports", options: { deny } },
  reports,
});

const FAMILIES = [
  {
    name: /^(?:(?:database|db|orm|sql)(?: or orm)? (?:calls?|quer(?:y|ies)|access|operations?)|the (?:database|db))$/,
    members: new RegExp(`^(?:${DATABASES.flatMap(({ word }) => word ?? []).join("|")}|(?:raw )?sql|orm)$`),
    clause: calls("database", "database queries"),
  },
  {
    name: /^(?:(?:outgoing |outbound |external )?(?:http|network|api) (?:calls?|requests?))$/,
    members: /^(?:fetch|axios|ky|got|superagent|undici|node-fetch|xmlhttprequest|xhr)$/,
    clause: calls("http", "HTTP requests"),
  },
];

const GLOBALS = words(
  "eval fetch alert confirm prompt require setTimeout setInterval localStorage sessionStorage XMLHttpRequest window document navigator location Buffer __dirname __filename",
);

const PACKAGES = words(`
  lodash underscore ramda moment dayjs luxon jquery axios got ky superagent express fastify koa hono react vue svelte
  next redux mobx zustand rxjs bluebird knex sequelize mongoose mongodb typeorm pg mysql mysql2 redis ioredis zod joi
  yup winston pino chalk uuid dotenv jest vitest mocha chai sinon enzyme stripe firebase graphql electron bcrypt
  date-fns lodash-es node-fetch styled-components left-pad classnames formik jotai recoil cypress puppeteer`);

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
  const family = familyOf(written.toLowerCase().replace(/^(?:(?:all|any|direct) )+/, ""));
  const construct = constructOf(rest);
  if (given !== "import" && !lead.startsWith("import") && (family ?? construct)) return family ?? construct;

  const [, bare = "", noun = ""] =
    /^(?:the )?(.+?)(?: (package|library|imports?|calls?|statements?|function|usage|api))?$/i.exec(rest) ?? [];
  const sense = /import|package|library/i.test(lead + noun)
    ? "import"
    : /call|function/i.test(lead + noun)
      ? "call"
      : given;
  const name = unquote(bare);
  if (sense !== "import" && isApi(name, sense, name !== bare)) return readApi(name, sense === "call");
  const target = readImportTarget(bare, sense === "import", /package|library/i.test(noun));
  return (
    target && {
      ...imports(target.entries, `imports of ${enumerate(target.entries.map(quote), "or", 3)}`),
      grounds: target.grounds,
    }
  );
}

/** An API that the rule can see: a global, one of Node's, a method of the language, or a call of what a script imports. */
function readApi(written: string, isCalled: boolean): Clause | undefined {
  const name = written.replace(/\(\)$/, "");
  const [root = "", ...members] = name.split(".");
  const reports = `uses of ${quote(written)}`;
  const isMethod =
    members.length === 0 &&
    !GLOBALS.has(root) &&
    !(root in globalThis) &&
    [Array, String, Promise].some(({ prototype }) => root in prototype);
  if (isMethod)
    return syntax(`CallExpression[callee.property.name="${root}"]`, reports, `\`${root}\` may not be called here.`);
  if (GLOBALS.has(root) || root in globalThis || (members.length > 0 && isBuiltin(root))) return calls(name, reports);
  // Of anything else only calls are seen, and a name with no brackets may be a type or a property.
  return isCalled || written !== name
    ? // With no brackets, these two would name whole families of calls.
      {
        ...calls(name === "log" || name === "shell" ? `${name}()` : name, reports),
        grounds: [{ name: written, identifier: root }],
      }
    : undefined;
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
  isCalledPackage = false,
): { entries: string[]; grounds: Ground[] } | undefined {
  const name = unquote(text);
  const known = name.toLowerCase().replace(/\.js$/, "");
  if (known === "prisma") return { entries: ["@prisma/client"], grounds: [] };
  if (PACKAGES.has(known)) return { entries: [known], grounds: [] };
  const isNodes = isBuiltin(name) && (isImported || /^(?:fs|child_process|vm)\b/.test(name));
  if (
    /^(?:@[\w.-]+\/|node:)[\w./*-]+$/.test(name) ||
    isNodes ||
    (name.includes("/") && PACKAGES.has(packageNameOf(name)))
  )
    return { entries: [name], grounds: [] };
  const places = isCalledPackage ? undefined : readPlaces(text);
  if (places) return { entries: places.globs, grounds: places.grounds };
  // After "use", a plain word such as `async` or `comments` is seldom the package of that name.
  if (!/^[a-z\d][\w.-]*$/.test(name) || !(isImported || /^\S+-\S+$/.test(name))) return undefined;
  return { entries: [name], grounds: isCalledPackage ? [] : [{ name, packages: [name] }] };
}
