import path from "node:path";
import type { Constitution } from "../../constitution/article.js";
import { constitutionsOver } from "../../constitution/locate.js";
import { readConstitution } from "../../constitution/read.js";
import type { Compiled } from "../../engine/compile/compiled.js";
import type { Rulebook } from "../../engine/compile/rulebook.js";
import { lazy } from "../../package.js";
import { repositoryOf, sparseFilesOf, unlessGitFails } from "../../source/project/git.js";
import { wholeGraph } from "../../source/project/import-graph.js";
import { foldersAbove, hasScript } from "../../source/project/names.js";
import { readSource } from "../../source/project/source.js";
import { tsconfigsFor } from "../../source/project/tsconfig.js";
import { groupBy } from "../../source/text/groups.js";
import type { FileResult } from "./check-file.js";

/** Tells where a run's finding fewer violations does not show that there are fewer. */
export class Doubts {
  readonly #rulebook: Rulebook;
  readonly #applied: ReadonlyMap<string, readonly string[]>;
  /** By article, the findings that say that it could not check a file. */
  readonly #unchecked: ReadonlyMap<string, FileResult["findings"]>;
  readonly #others = new Map<string, Constitution>();
  readonly #sparse = lazy(() => {
    const { root } = this.#rulebook.project;
    return (repositoryOf(root) && unlessGitFails(() => sparseFilesOf(root))) || new Set<string>();
  });

  constructor(rulebook: Rulebook, results: readonly FileResult[]) {
    this.#rulebook = rulebook;
    this.#applied = new Map(results.map(({ name, applied }) => [name, applied]));
    this.#unchecked = groupBy(
      results.flatMap(({ findings, repeats }) => [...findings, ...repeats].filter(({ unchecked }) => unchecked)),
      ({ id }) => id,
    );
  }

  /** Why an article may be broken in a file more often than was found. It completes "…, as …". */
  about(name: string, id: string): string | undefined {
    const { files } = this.#rulebook.project;
    if (this.#sparse().has(name)) return "the checkout is sparse";
    const apart = foldersAbove(name).find((folder) => files.unreadable.has(folder) || files.nested.has(folder));
    if (apart !== undefined) return `${apart}/ was not checked`;
    if (files.isUnmerged(name)) return "a merge conflict is not resolved";
    if (!files.has(name)) return undefined;
    return this.#ofOthers(name, id) ?? this.#ofArticle(name, id);
  }

  /** Packages and their root share baselines, and each run knows only some of their articles. */
  #ofOthers(name: string, id: string): string | undefined {
    const { project, texts, ids } = this.#rulebook;
    const others = constitutionsOver(path.dirname(project.pathOf(name))).flatMap(({ file }) => {
      if (!texts.has(file) && !this.#others.has(file)) this.#others.set(file, readConstitution(file));
      return this.#others.get(file) ?? [];
    });
    const owner = others.find(({ articles }) => articles.some((each) => each.id === id && !texts.has(each.file)));
    if (owner) return `${id} is an article of ${path.relative(project.root, owner.file)}`;
    const own = [this.#rulebook, ...this.#rulebook.packages.values()].map(({ constitution }) => constitution);
    // An override of what was not read is an article with no matcher.
    const isWhole = ({ problems }: Constitution): boolean => !problems.some(({ blocking }) => blocking);
    const isKnown = this.#applied.get(name)?.includes(id) === true;
    return (!isKnown && !own.every(isWhole)) || (!ids.has(id) && !others.every(isWhole))
      ? "a constitution could not be read whole"
      : undefined;
  }

  #ofArticle(name: string, id: string): string | undefined {
    const unchecked = this.#unchecked.get(id) ?? [];
    if (unchecked.some(({ file }) => file === name)) return "they could not be checked";
    const namesakes = this.#rulebook.articles.filter(
      ({ article, folder }) => article.id === id && (folder === undefined || name.startsWith(`${folder}/`)),
    );
    const compiled = this.#applied.get(name)?.includes(id) ? namesakes.at(-1) : undefined;
    if (compiled?.state !== "enforced")
      return namesakes.some(isOutOfOrder) ? `${id} is not enforced in full` : undefined;

    // A bundled rule follows imports, and may have lost its way in another file.
    const { use, check } = compiled.article.fields;
    if (!(use ? this.#rulebook.catalog.has(use.value) : check)) return undefined;
    if (compiled.matcher.affectedBy && unchecked.length > 0) return `${id} could not check ${unchecked[0]?.file ?? ""}`;
    const { project } = this.#rulebook;
    const imported = hasScript(name) ? [...project.derive(wholeGraph).dependenciesOf([name])] : [];
    const broken = imported.find((each) => each !== name && hasScript(each) && !readSource(project, each)?.parses);
    if (broken !== undefined) return `${broken} does not parse`;
    if (this.#sparse().size > 0) return "the checkout is sparse";
    const base = tsconfigsFor(project, name).find(({ missingBase }) => missingBase)?.missingBase;
    return base && `\`${base}\` is not installed`;
  }
}

/** It is meant to be enforced, and something keeps it from that. A sentence is manual while what it names is missing. */
function isOutOfOrder(compiled: Compiled): boolean {
  const { check, manual } = compiled.article.fields;
  if (compiled.state === "manual") return check !== undefined && !manual?.value;
  return compiled.state === "broken" || compiled.gap !== undefined;
}
