import type { ESLint, Linter } from "eslint";
import type { Field } from "../../constitution/article.js";
import { loadInstalled } from "../../source/project/installed.js";
import { reasonOf } from "../../source/text/phrases.js";
import { didYouMean } from "../../source/text/spelling.js";
import { ArticleFault } from "./fault.js";

interface Found {
  plugins: Record<string, ESLint.Plugin>;
  isTyped: boolean;
  /** The rule asks for the services of typescript-eslint's own parser. */
  needsTypeScript: boolean;
}

/** Loads the plugin of `plugin/rule` by ESLint's naming convention. A core rule needs none. */
export function findPlugin(use: Field<string>, root: string): Found {
  const [, scope, name, ruleName = ""] = /^(?:(@[\w.-]+)\/)?(?:(\w[\w.-]*)\/)?(.+)$/.exec(use.value) ?? [];
  if (!scope && !name) return { plugins: {}, isTyped: false, needsTypeScript: false };
  const prefix = [scope, name].filter(Boolean).join("/");
  const packageName = `${scope ? `${scope}/` : ""}eslint-plugin${name ? `-${name}` : ""}`;
  const plugin = loadEither(
    use,
    root,
    packageName,
    prefix === "@typescript-eslint" ? "plugin" : undefined,
  ) as ESLint.Plugin;
  const rules = plugin.rules ?? {};
  if (!Object.hasOwn(rules, ruleName)) {
    throw new ArticleFault(
      use,
      `${packageName} has no rule \`${ruleName}\`.${didYouMean(ruleName, Object.keys(rules)) || " Correct the name."}`,
    );
  }
  const isTyped =
    (rules[ruleName]?.meta?.docs as { requiresTypeChecking?: boolean } | undefined)?.requiresTypeChecking === true;
  return { plugins: { [prefix]: plugin }, isTyped, needsTypeScript: isTyped || prefix === "@typescript-eslint" };
}

export function typescriptParser(use: Field<string>, root: string): Linter.Parser {
  return loadEither(use, root, "@typescript-eslint/parser", "parser") as Linter.Parser;
}

/** `member` is where the `typescript-eslint` package holds the same thing, which is all that many projects install. */
function loadEither(use: Field<string>, root: string, name: string, member: "plugin" | "parser" | undefined): object {
  let loaded: unknown;
  try {
    loaded =
      loadInstalled(root, name) ??
      (member && (loadInstalled(root, "typescript-eslint") as Record<string, unknown> | undefined)?.[member]);
  } catch (error) {
    throw new ArticleFault(
      use,
      `${name} fails to load: ${reasonOf(error).replace(/\.$/, "")}. Install a version that works here.`,
    );
  }
  if (!loaded) throw new ArticleFault(use, `\`${use.value}\` needs ${name}. Install it.`);
  const module = loaded as { default?: object; rules?: object; parseForESLint?: unknown };
  return module.rules || module.parseForESLint ? module : (module.default ?? module);
}
