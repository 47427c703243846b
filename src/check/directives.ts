import type * as Eslint from "eslint";
import type { Article } from "../constitution/article.js";
import { NAMESPACE } from "../config/directives.js";
import { textLanguage } from "../config/text-language.js";
import type { Finding } from "../engine/inspect.js";
import { loadInstalled } from "../project/installed.js";
import type { Project } from "../project/project.js";
import type { Source } from "../project/source.js";

export interface Verdict extends Finding {
  article: Article;
  blocking: boolean;
}

const linterOf = ({ root }: Project): Eslint.Linter =>
  new (loadInstalled(root, "eslint") as typeof Eslint).Linter({ cwd: root });

/** Lets ESLint apply a file's disable comments, so that they mean exactly what they mean there. Most files have none. */
export function afterDirectives(source: Source, verdicts: readonly Verdict[]): readonly Verdict[] {
  if (verdicts.length === 0 || !/eslint(?:-disable|\s+["']?constitution\/)/.test(source.text)) return verdicts;
  const replay = (id: string): Eslint.Rule.RuleModule => ({
    create(context) {
      verdicts.forEach(({ article, range }, index) => {
        if (article.id === id) context.report({ loc: source.lines.positionOf(range[0]), message: String(index) });
      });
      return {};
    },
  });
  const severities = new Map(verdicts.map(({ article, blocking }) => [article.id, blocking ? 2 : 1] as const));
  const config: Eslint.Linter.Config = {
    files: [() => true] as unknown as string[],
    plugins: {
      [NAMESPACE]: {
        languages: { text: textLanguage },
        rules: Object.fromEntries([...severities.keys()].map((id) => [id, replay(id)])),
      },
    },
    language: `${NAMESPACE}/text`,
    linterOptions: { reportUnusedDisableDirectives: "off" },
    rules: Object.fromEntries(Array.from(severities, ([id, severity]) => [`${NAMESPACE}/${id}`, severity])),
  };
  return source.project
    .derive(linterOf)
    .verify(source.text, config, source.path)
    .flatMap(({ message, severity }) => {
      const verdict = verdicts[Number(message)];
      return verdict ? [{ ...verdict, blocking: severity === 2 }] : [];
    });
}
