import type { Field } from "../../constitution/article.js";
import type { BundledRule } from "../create-rule.js";
import type { Matcher } from "../matcher.js";
import { BadOptions } from "../rule-options.js";
import type { Context } from "./context.js";
import { compileDelegate } from "./eslint-rule.js";
import { ArticleFault } from "./fault.js";

/** `use`: a bundled rule, an ESLint core rule or a plugin's rule. */
export function compileUse(use: Field<string>, options: Field<unknown[]> | undefined, context: Context): Matcher {
  const rule = bundledRule(use.value, context);
  if (!rule) return compileDelegate(use, options, context);
  try {
    return rule.configure(options?.value ?? [], context.settings);
  } catch (error) {
    if (error instanceof BadOptions) throw new ArticleFault(options ?? use, `\`${rule.name}\`: ${error.message}`);
    throw error;
  }
}

/** Rules that report exactly what a built-in repair mends. Another rule's finding may only happen to lie there. */
export function isRepairable(name: string, context: Context): boolean {
  return (
    bundledRule(name, context)?.repairable ??
    /^no-(?:console|debugger|eval|restricted-syntax|restricted-properties)$/.test(name)
  );
}

function bundledRule(name: string, { catalog }: Context): BundledRule | undefined {
  return catalog.get(name.replace(/^constitution\//, ""));
}
