import fs from "node:fs";
import path from "node:path";
import { MATCHER_KEYS } from "../../constitution/article.js";
import type { Catalog } from "../../engine/create-rule.js";
import { PACKAGE_FOLDER } from "../../package.js";

/** How each matcher is written. The type makes a new one join this list. */
const MATCHERS: Record<
  Exclude<(typeof MATCHER_KEYS)[number], "pattern"> | "require" | "cases" | "is" | "routes" | "queries" | "flow",
  string
> = {
  use: "a bundled rule from the list below, or an ESLint core rule (`no-var`, `max-lines`, `eqeqeq`, `complexity`, `no-restricted-globals`, …), with `options` as one object or as ESLint's list. Take one where it fits: they follow imports and aliases.",
  code: "an ast-grep pattern for JavaScript, TypeScript, JSX or the script of a Vue, Svelte or Astro file, such as `parseFloat($$$)`. `$X` is one node and `$$$` any number. It may be a rule object, with `pattern`, `kind`, `regex`, `inside`, `has`, `not`, `any`, `all` and `stopBy`.",
  selector:
    "an ESLint selector over typescript-eslint's tree of the same, such as `ExportNamedDeclaration > FunctionDeclaration:not([returnType])`.",
  forbid:
    "a JavaScript regex over the text of any kind of file, with `^` and `$` at each line. `flags` may hold `i` and `s`. `in` may be `code`, `comments` or `strings`. It cannot tell code from prose unless `in` is given.",
  require:
    "a regex. Alone, each file in scope must contain it. Beside another matcher, a match counts only when its text lacks it.",
  cases:
    "a list of matchers under one ID, each with its own `message`. In any message, `{{X}}` inserts what `$X` or a regex's group matched.",
  is: 'beside `code`, what a metavariable must name, whatever the file calls it: `{ F: "pg#escapeLiteral" }`. `"!name"` is anything else.',
  routes:
    'a list such as `["/admin/**", "POST /orders", "!GET /admin/health"]`, where `"**"` is every route. With `through`, a list of names, every request must pass each in that order before its handler\'s first query or reply, as middleware, a guard, a wrapper or a call. With `never`, nothing that the handler calls may reach the name. `through` and `never` also go beside `code` or `selector`, for the function or loop that is matched. Where a lookup has to come before the guard, match the function and `require` the guard.',
  queries:
    "a list of models or tables, or `{ having: column }` for all that have it, or `{ models, do: write }` (or `read`, `create`, `update`, `delete`). With `where: column`, each must be limited by that column, to a value or to null. With none, each is reported. Beside `routes`, only those that the routes reach count.",
  flow: "`{ from, to, unless }`: no value may get from one name into another, across files, unless it passes the third.",
};

const NAMES =
  'A name for code is `requireAdmin`, `Ledger.post`, `src/auth.ts#requireAdmin`, `node:child_process#exec`, `hasRole("admin")` or `a | b`, or one of the families `database`, `http`, `log`, `sql`, `shell`, `request` and `response`. Take `routes`, `queries` or `flow` for rules about access, tenants, limits and where data may go, and give their examples as maps of a small server with its `package.json`.';

/** The matchers and the bundled rules, in as few words as a model needs. */
export function referenceFor(catalog: Catalog): string {
  const rules = Array.from(catalog.values(), ({ name, description, options }) => {
    const meanings = meaningsOf(name);
    const lines = Object.entries(options).map(([option, { expected, fallback }]) => {
      const usual = [fallback ?? []].flat().length > 0 ? `, by default ${JSON.stringify(fallback)}` : "";
      return `\n  - \`${option}\` (${expected}${usual}) ${meanings.get(option) ?? ""}`.trimEnd();
    });
    return `- \`${name}\`: ${description}${lines.join("")}`;
  });
  const matchers = Object.entries(MATCHERS).map(([key, usage]) => `- \`${key}\`: ${usage}`);
  return ["## Matchers", matchers.join("\n"), NAMES, "## Bundled rules, and what each reports", rules.join("\n")].join(
    "\n\n",
  );
}

/** What a rule's page says of each option. The pages ship with the package, and a test holds them to the code. */
function meaningsOf(rule: string): Map<string, string> {
  const page = fs.readFileSync(path.join(PACKAGE_FOLDER, "docs/rules", `${rule}.md`), "utf8");
  return new Map(
    Array.from(page.matchAll(/^\| `(\w+)` *\|[^|]*\|(.*)\|$/gm), ([, option = "", meaning = ""]) => [
      option,
      meaning.trim().replaceAll("\\|", "|"),
    ]),
  );
}
