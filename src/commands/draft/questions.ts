import { isPackFile } from "../../constitution/bases.js";
import { takeStatement } from "../../constitution/statements/take.js";
import { essenceOf } from "../../engine/compile/statements.js";
import type { Question } from "./brief.js";
import { Desk } from "./desk.js";
import type { Proposed } from "./reply.js";

/** What has no matcher: the articles that the grammar can write for it, and what is left for a model. */
export function openQuestions({ rulebook, project }: Desk): { understood: Proposed[]; questions: Question[] } {
  // The grammar may have taken a part of a statement. What a model drafts has examples, and is not asked about again.
  const unproven = new Set(
    rulebook.articles.flatMap(({ state, article: { id, fields } }) =>
      state === "enforced" && fields.partly?.value && !fields.examples ? id : [],
    ),
  );
  const open = rulebook.statements.filter(({ articles }) => articles.every((id) => unproven.has(id)));
  const understood: Proposed[] = [];
  const questions: Question[] = [];
  const asked = new Set<string>();

  for (const statement of open) {
    const { parts = [], partly = false } =
      (statement.articles.length === 0 ? takeStatement(statement, project) : undefined) ?? {};
    for (const { sentence, level } of parts)
      understood.push({
        for: statement.place,
        name: sentence,
        level,
        keys: { check: sentence, ...(partly && { partly }) },
      });
    // One quote binds every statement that has the same words, for the same files.
    const essence = [statement.scope, essenceOf(statement.text)].join();
    if ((parts.length > 0 && !partly) || asked.has(essence)) continue;
    asked.add(essence);
    const covered = parts.flatMap(({ clauses }) => clauses.map(({ reports }) => `an article that reports ${reports}`));
    questions.push({
      statement: covered.length > 0 ? { ...statement, status: "partly", articles: covered } : statement,
    });
  }
  const articles = rulebook.articles.filter(({ state, article }) => state === "manual" && !isPackFile(article.file));
  return { understood, questions: [...questions, ...articles.map(({ article }) => ({ article }))] };
}
