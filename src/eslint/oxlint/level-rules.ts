import type { Rule } from "eslint";
import type { Catalog } from "../../engine/create-rule.js";
import { isScript } from "../../source/project/names.js";
import { Refusal } from "../../source/text/refusal.js";
import { report } from "../linted-file.js";
import { judgeScript } from "./judged-script.js";
import { leftOutAbove, Notices, problemsIn } from "./notices.js";
import { Rulebooks } from "./rulebooks.js";

/**
 * oxlint runs only the rules that its config names, each at one severity, and a JSON config cannot compute that list.
 * So all articles report through two rules, and each message starts with its article's ID.
 */
export function levelRules(catalog: Catalog): Record<"blocking" | "advice", Rule.RuleModule> {
  const rulebooks = new Rulebooks(catalog);
  const rule = (description: string, blocking: boolean): Rule.RuleModule => {
    const notices = new Notices();
    const check = (context: Rule.RuleContext): void => {
      const rulebook = rulebooks.governing(context);
      notices.tell(context, problemsIn(rulebook, blocking));
      const name = rulebook.project.nameOf(context.physicalFilename);
      // Of a Vue, Svelte or Astro file, oxlint gives only a piece.
      if (name === undefined || !isScript(name)) return;
      if (!blocking) notices.tell(context, leftOutAbove(name, rulebook));
      const judged = judgeScript(rulebook, name, context);
      for (const finding of blocking ? judged.errors : judged.warnings) report(context, judged.source, finding);
    };
    return {
      meta: {
        type: blocking ? "problem" : "suggestion",
        docs: { description },
        schema: [],
        fixable: "code",
        hasSuggestions: true,
      },
      create(context) {
        try {
          check(context);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          if (blocking) notices.tell(context, [error.message]);
        }
        return {};
      },
    };
  };
  return {
    blocking: rule("The constitution can be enforced, and its L1 and L2 articles hold", true),
    advice: rule("The constitution's L3 articles hold", false),
  };
}
