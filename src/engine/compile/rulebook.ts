import { type Article, type Constitution, MATCHER_KEYS, type Place, type Problem } from "../../constitution/article.js";
import { isPackFile } from "../../constitution/bases.js";
import { isForeign } from "../../source/project/foreign-code.js";
import { scopeFilter } from "../../source/project/globs.js";
import { SCRIPT_GLOB } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { Source } from "../../source/project/source.js";
import type { Catalog } from "../create-rule.js";
import type { Match, Matcher } from "../matcher.js";
import { compileArticle } from "./article.js";
import type { Compiled, Enforced } from "./compiled.js";
import { problemsOf, summaryOf } from "./problems.js";
import { bindStatements, type BoundStatement, type Statements } from "./statements.js";

/** A constitution, compiled for one project. */
export class Rulebook {
  readonly constitution: Constitution;
  readonly project: Project;
  readonly catalog: Catalog;
  readonly suggests: boolean;
  readonly articles: readonly Compiled[];
  readonly enforced: readonly Enforced[];
  /** The constitution's name in the project, where what is missing from the project is reported. */
  readonly home: string | undefined;
  readonly #problems: readonly Problem[];
  readonly #bind = (project: Project): Statements => bindStatements(this.constitution, this.articles, project);
  readonly #ownNames: Set<string | undefined>;
  #last: { name: string; articles: Enforced[] } | undefined;

  constructor(constitution: Constitution, project: Project, catalog: Catalog, suggests = true) {
    this.suggests = suggests;
    this.constitution = constitution;
    this.project = project;
    this.catalog = catalog;
    this.home = project.nameOf(constitution.file);
    this.articles = constitution.articles.map((article) => {
      const outcome = compileArticle(article, { project, catalog, suggests, settings: constitution.settings });
      if (outcome.state === "enforced") outcome.matcher = this.#reportingAtHome(article, outcome.matcher);
      const {
        reads,
        narrows,
        defaultScope = SCRIPT_GLOB,
      }: Partial<Matcher> = outcome.state === "enforced" ? outcome.matcher : {};
      const { scope, exclude } = article.fields;
      const takes = scopeFilter(scope?.value ?? [], [...(exclude?.value ?? []), ...constitution.exclude], defaultScope);
      return {
        ...outcome,
        article,
        isFromPack: [...MATCHER_KEYS, "check" as const].some((key) => isPackFile(article.fields[key]?.file ?? "")),
        inScope: (name) => takes(name) && (reads?.(name) ?? true) && (narrows?.(name) ?? true),
      };
    });
    this.enforced = this.articles.filter((compiled) => compiled.state === "enforced");
    this.#problems = problemsOf(constitution, this.articles, project);
    this.#ownNames = new Set([constitution.file, ...constitution.origins.keys()].map((file) => project.nameOf(file)));
  }

  /** As the sources are now, which may have changed since the constitution was read. */
  get statements(): readonly BoundStatement[] {
    return this.project.derive(this.#bind).statements;
  }

  /** What is wrong with the sources, and with the quotes of them. */
  get proseProblems(): readonly Problem[] {
    return this.project.derive(this.#bind).problems;
  }

  get problems(): readonly Problem[] {
    return [
      ...this.#problems,
      ...this.proseProblems,
      ...summaryOf(this.constitution, this.articles, this.statements.length > 0),
    ];
  }

  /** Whether a name is the constitution, or a file that it extends. */
  isOwn(name: string): boolean {
    return this.#ownNames.has(name);
  }

  /** The enforced articles that apply to a file. */
  covering(name: string): readonly Enforced[] {
    if (this.#last?.name !== name) {
      const applies = ({ inScope, matcher }: Enforced): boolean =>
        this.isOwn(name) ? name === this.home && matcher.ofProject !== undefined : inScope(name);
      this.#last = { name, articles: this.enforced.filter(applies) };
    }
    return this.#last.articles.length > 0 && this.project.files.excludes(name) ? [] : this.#last.articles;
  }

  /** The same, now that the text is known. A pack judges only code that the project's own people write and run. */
  judging(source: Source): readonly Enforced[] {
    const articles = this.covering(source.name);
    if (!articles.some(({ isFromPack }) => isFromPack)) return articles;
    const isDeclarations = /\.d\.[cm]?ts$/.test(source.name);
    return articles.filter(
      ({ isFromPack, matcher }) =>
        !isFromPack || !((isDeclarations && matcher.needsSyntax) || source.derive(isForeign)),
    );
  }

  #reportingAtHome(article: Article, matcher: Matcher): Matcher {
    const { ofProject, affectedBy, unreadIn } = matcher;
    if (!ofProject) return matcher;
    let place: Place = article;
    for (let origin; (origin = this.constitution.origins.get(place.file));) place = origin;
    const atHome = ({ project, lines }: Source): Match[] =>
      ofProject(project).map((detail) => ({ range: lines.rangeOf(Math.min(place.line, lines.count)), detail }));
    return {
      ...matcher,
      crossFile: true,
      find: (source) => (source.name === this.home ? atHome(source) : matcher.find(source)),
      unreadIn: unreadIn && ((source) => (source.name === this.home ? [] : unreadIn(source))),
      affectedBy: (project, changed) => [...(affectedBy?.(project, changed) ?? []), ...(this.home ? [this.home] : [])],
    };
  }
}
