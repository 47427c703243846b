import type { Constitution, Problem } from "../../constitution/article.js";
import { digestOf } from "../../source/project/cache-folder.js";
import { isForeign } from "../../source/project/foreign-code.js";
import { globFor } from "../../source/project/globs.js";
import { foldersAbove, joinName } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { Source } from "../../source/project/source.js";
import { groupBy } from "../../source/text/groups.js";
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
  /** The IDs of the articles to run, if not all. */
  only?: readonly string[];
}

/** A constitution, compiled for one project, with those of the project's workspace packages. */
export class Rulebook {
  readonly constitution: Constitution;
  readonly project: Project;
  readonly catalog: Catalog;
  readonly suggests: boolean;
  readonly only: readonly string[] | undefined;
  readonly articles: readonly Compiled[];
  readonly enforced: readonly Enforced[];
  /** The rulebooks of workspace packages, by folder. */
  readonly packages: ReadonlyMap<string, Rulebook>;
  /** The text of every constitution that was read, by its path. */
  readonly texts: ReadonlyMap<string, string | undefined>;
  /** The IDs that a comment or a baseline may name, also those of articles that are switched off. */
  readonly ids: ReadonlySet<string>;
  readonly #own: readonly Compiled[];
  readonly #problems: readonly Problem[];
  readonly #bind = (project: Project): Statements => bindStatements(this.constitution, this.#own, project);
  readonly #ownNames: Set<string | undefined>;
  /** The root's articles are under "". */
  readonly #byFolder: ReadonlyMap<string, Compiled[]>;
  #last: { name: string; articles: Compiled[]; enforced: Enforced[] } | undefined;

  constructor(
    constitution: Constitution,
    project: Project,
    catalog: Catalog,
    { suggests = true, isAlone = false, only }: Options = {},
  ) {
    [this.suggests, this.only] = [suggests, only];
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
    this.articles = only ? articles.filter(({ article }) => only.includes(article.id)) : articles;
    this.enforced = this.articles.filter((compiled) => compiled.state === "enforced");
    this.#byFolder = groupBy(this.articles, ({ folder = "" }) => folder);
    const dropped = [this, ...this.packages.values()].flatMap((each) => each.constitution.dropped);
    this.ids = new Set([...articles.map(({ article }) => article.id), ...dropped]);
    this.#problems = [...problemsOf(constitution, this.#own, project), ...problems];
    this.texts = new Map(
      [constitution.sources, ...Array.from(this.packages.values(), ({ texts }) => texts)].flatMap((texts) => [
        ...texts,
      ]),
    );
    const inherited = [constitution, ...Array.from(this.packages.values(), (each) => each.constitution)].flatMap(
      ({ file, origins }) => [file, ...origins.keys()],
    );
    this.#ownNames = new Set(inherited.flatMap((file) => [project.nameOf(file), project.targetOf(file)]));
  }

  /** All that verdicts depend on beside what they read. An article's state can turn on the project, as a sentence's does. */
  get digest(): string {
    const states = this.articles.map((each) => [
      each.article.id,
      each.state,
      each.state === "enforced" && each.gap?.message,
    ]);
    return digestOf(JSON.stringify([[...this.texts], [...this.#ownNames], states, this.suggests]));
  }

  /** As the sources are now, which may have changed since the constitution was read. */
  get statements(): readonly BoundStatement[] {
    const ofPackages = Array.from(this.packages, ([folder, { statements }]) =>
      statements.map((each) => ({
        ...each,
        file: joinName(folder, each.file),
        place: joinName(folder, each.place),
        scope: (each.scope ?? [""]).map((glob) => glob.replace(/^!?/, (not) => `${not}${globFor(folder)}/`)),
      })),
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

  /** Whether a name is a constitution, a file that one extends, or what a link to either leads to. */
  isOwn(name: string): boolean {
    return this.#ownNames.has(name);
  }

  /** The articles whose scope takes a file, enforced or not. Every host asks this, with the name that `Project.nameOf` gives. */
  articlesFor(name: string): readonly Compiled[] {
    if (this.#last?.name !== name) {
      const isOwn = this.isOwn(name);
      const near = foldersAbove(name)
        .reverse()
        .flatMap((folder) => this.#byFolder.get(folder) ?? []);
      const articles = near.filter(({ inScope, home }) => (isOwn ? name === home : inScope(name)));
      this.#last = { name, articles, enforced: articles.filter((each) => each.state === "enforced") };
    }
    return this.#last.articles.length > 0 && this.project.files.excludes(name) ? [] : this.#last.articles;
  }

  /** Those of them that are enforced. */
  covering(name: string): readonly Enforced[] {
    return (this.articlesFor(name).length > 0 && this.#last?.enforced) || [];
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
