import type { Constitution, Problem } from "../../constitution/article.js";
import { scopeFilter } from "../../source/project/globs.js";
import { SCRIPT_GLOB } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import type { Catalog } from "../create-rule.js";
import type { Matcher } from "../matcher.js";
import { compileArticle } from "./article.js";
import type { Compiled, Enforced } from "./compiled.js";
import { problemsOf } from "./problems.js";

/** A constitution, compiled for one project. */
export class Rulebook {
  readonly constitution: Constitution;
  readonly project: Project;
  readonly catalog: Catalog;
  readonly suggests: boolean;
  readonly articles: readonly Compiled[];
  readonly enforced: readonly Enforced[];
  readonly problems: readonly Problem[];
  readonly #ownNames: Set<string | undefined>;
  #last: { name: string; articles: Enforced[] } | undefined;

  constructor(constitution: Constitution, project: Project, catalog: Catalog, suggests = true) {
    this.suggests = suggests;
    this.constitution = constitution;
    this.project = project;
    this.catalog = catalog;
    this.articles = constitution.articles.map((article) => {
      const outcome = compileArticle(article, { project, catalog, suggests, settings: constitution.settings });
      const {
        reads,
        narrows,
        defaultScope = SCRIPT_GLOB,
      }: Partial<Matcher> = outcome.state === "enforced" ? outcome.matcher : {};
      const takes = scopeFilter(article.fields.scope?.value ?? [], article.fields.exclude?.value ?? [], defaultScope);
      return {
        ...outcome,
        article,
        inScope: (name) => takes(name) && (reads?.(name) ?? true) && (narrows?.(name) ?? true),
      };
    });
    this.enforced = this.articles.filter((compiled) => compiled.state === "enforced");
    this.problems = problemsOf(constitution, this.articles, project);
    this.#ownNames = new Set([constitution.file, ...constitution.origins.keys()].map((file) => project.nameOf(file)));
  }

  /** Whether a name is the constitution, or a file that it extends. */
  isOwn(name: string): boolean {
    return this.#ownNames.has(name);
  }

  /** The enforced articles that apply to a file. */
  covering(name: string): readonly Enforced[] {
    if (this.#last?.name !== name) {
      this.#last = { name, articles: this.isOwn(name) ? [] : this.enforced.filter(({ inScope }) => inScope(name)) };
    }
    return this.#last.articles.length > 0 && this.project.files.excludes(name) ? [] : this.#last.articles;
  }
}
