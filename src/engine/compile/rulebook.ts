import type { Constitution, Problem } from "../../constitution/article.js";
import { isForeign } from "../../source/project/foreign-code.js";
import { joinName } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { Source } from "../../source/project/source.js";
import type { Catalog } from "../create-rule.js";
import type { Compiled, Enforced } from "./compiled.js";
import { placeArticle } from "./place.js";
import { problemsOf, summaryOf } from "./problems.js";
import { bindStatements, type BoundStatement, type Statements } from "./statements.js";
import { packageConstitutions, withPackages } from "./workspace.js";

interface Options {
  /** Whether anyone will see suggestions. */
  suggests?: boolean;
  /** Leaves out the constitutions of workspace packages. */
  isAlone?: boolean;
}

/** A constitution, compiled for one project, with those of the project's workspace packages. */
export class Rulebook {
  readonly constitution: Constitution;
  readonly project: Project;
  readonly catalog: Catalog;
  readonly suggests: boolean;
  readonly articles: readonly Compiled[];
  readonly enforced: readonly Enforced[];
  /** The rulebooks of workspace packages, by folder. */
  readonly packages: ReadonlyMap<string, Rulebook>;
  /** The text of every constitution that was read, by its path. */
  readonly texts: ReadonlyMap<string, string | undefined>;
  readonly #own: readonly Compiled[];
  readonly #problems: readonly Problem[];
  readonly #bind = (project: Project): Statements => bindStatements(this.constitution, this.#own, project);
  readonly #ownNames: Set<string | undefined>;
  #last: { name: string; articles: Enforced[] } | undefined;

  constructor(
    constitution: Constitution,
    project: Project,
    catalog: Catalog,
    { suggests = true, isAlone = false }: Options = {},
  ) {
    this.suggests = suggests;
    this.constitution = constitution;
    this.project = project;
    this.catalog = catalog;
    this.#own = constitution.articles.map((article) =>
      placeArticle(article, constitution, { project, catalog, suggests }),
    );
    this.packages = new Map(
      (isAlone ? [] : packageConstitutions(project, constitution)).map(({ folder, own }) => [
        folder,
        new Rulebook(own, project.near(project.pathOf(folder)), catalog, { suggests, isAlone: true }),
      ]),
    );
    const { articles, problems } = withPackages(this.#own, this.packages);
    this.articles = articles;
    this.enforced = articles.filter((compiled) => compiled.state === "enforced");
    this.#problems = [...problemsOf(constitution, this.#own, project), ...problems];
    this.texts = new Map(
      [constitution.sources, ...Array.from(this.packages.values(), ({ texts }) => texts)].flatMap((texts) => [
        ...texts,
      ]),
    );
    const inherited = [constitution, ...Array.from(this.packages.values(), (each) => each.constitution)].flatMap(
      ({ file, origins }) => [file, ...origins.keys()],
    );
    this.#ownNames = new Set(inherited.map((file) => project.nameOf(file)));
  }

  /** As the sources are now, which may have changed since the constitution was read. */
  get statements(): readonly BoundStatement[] {
    const ofPackages = Array.from(this.packages, ([folder, { statements }]) =>
      statements.map((each) => ({ ...each, file: joinName(folder, each.file), place: joinName(folder, each.place) })),
    );
    return [...this.project.derive(this.#bind).statements, ...ofPackages.flat()];
  }

  /** What is wrong with the sources, and with the quotes of them. */
  get proseProblems(): readonly Problem[] {
    return [
      ...this.project.derive(this.#bind).problems,
      ...[...this.packages.values()].flatMap(({ proseProblems }) => proseProblems),
    ];
  }

  get problems(): readonly Problem[] {
    const { statements, problems } = this.project.derive(this.#bind);
    // A root that only holds packages need enforce nothing itself.
    const summary =
      this.#own.length === 0 && this.enforced.length > 0
        ? []
        : summaryOf(this.constitution, this.#own, statements.length > 0);
    const ofPackages = [...this.packages.values()]
      .flatMap((each) => each.problems)
      .filter(({ file }) => !this.constitution.sources.has(file));
    return [...this.#problems, ...problems, ...summary, ...ofPackages];
  }

  /** Whether a name is a constitution, or a file that one extends. */
  isOwn(name: string): boolean {
    return this.#ownNames.has(name);
  }

  /** The enforced articles that apply to a file. */
  covering(name: string): readonly Enforced[] {
    if (this.#last?.name !== name) {
      const isOwn = this.isOwn(name);
      this.#last = {
        name,
        articles: this.enforced.filter(({ inScope, home }) => (isOwn ? name === home : inScope(name))),
      };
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
}
