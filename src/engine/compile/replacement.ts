import type { Field, Fields } from "../../constitution/article.js";
import { ArticleFault } from "./fault.js";

const REFERENCE = /\$(?:\$|&|\d{1,2}|<\w+>)/g;

/** Compiles a `fix` with `$1`, `$<name>`, `$&` and `$$`. It is only ever filled in, never evaluated. */
export function compileReplacement(fix: Field<string>, regex: RegExp): (groups: RegExpExecArray) => string {
  const blank = new RegExp(`|${regex.source}`, regex.flags).exec("");
  const groupCount = (blank?.length ?? 1) - 1;
  /** As in JavaScript, `$10` is group 1 and a zero when there is no group 10. */
  const digitsOf = (reference: string): string => reference.slice(1, Number(reference.slice(1)) > groupCount ? 2 : 3);

  for (const [reference] of fix.value.matchAll(REFERENCE)) {
    const isUnbound = reference.startsWith("$<")
      ? !(reference.slice(2, -1) in (blank?.groups ?? {}))
      : Number(digitsOf(reference)) > groupCount;
    if (isUnbound) {
      const message = `\`fix\` uses \`${reference}\`, which the pattern does not capture. Add the group, or write \`$$\` for a dollar sign.`;
      throw new ArticleFault(fix, message);
    }
  }

  return (groups) =>
    fix.value.replace(REFERENCE, (reference) => {
      if (reference === "$$") return "$";
      if (reference === "$&") return groups[0];
      if (reference.startsWith("$<")) return groups.groups?.[reference.slice(2, -1)] ?? "";
      const digits = digitsOf(reference);
      return (groups[Number(digits)] ?? "") + reference.slice(1 + digits.length);
    });
}

/** The `fix` key, where it is a replacement. */
export function templateOf({ fix }: Fields): Field<string> | undefined {
  return typeof fix?.value === "string" ? { ...fix, value: fix.value } : undefined;
}

export function describeFix(template: string): string {
  return template ? `Replace with \`${template}\`.` : "Remove it.";
}
