import fs from "node:fs";
import path from "node:path";
import { locate } from "../../constitution/locate.js";
import { readConstitution, readFromDisk, readUnsaved } from "../../constitution/read.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import type { Catalog } from "../../engine/create-rule.js";
import { Project } from "../../source/project/project.js";
import { Refusal } from "../../source/text/refusal.js";
import { displayName } from "../check/build-report.js";
import { LOCATION_FLAGS, type Values } from "../define-command.js";
import { FILE_NAME } from "../init/trial.js";
import { guidesOf } from "../init/stated.js";
import { refuseUnmerged, rootOf } from "../target.js";
import { rewrite } from "../init/own-prose.js";

/** The constitution that drafts are added to, which need not exist yet. */
export class Desk {
  readonly project: Project;
  readonly catalog: Catalog;
  readonly file: string;
  /** As it is saved, or a title for one that is not. */
  readonly text: string;
  /** The prose that it does not list yet, and has to once an article quotes it. */
  readonly unlisted: string[];
  /** With that prose among its sources. */
  readonly rulebook: Rulebook;
  readonly #isNew: boolean;

  constructor(flags: Values<typeof LOCATION_FLAGS>, catalog: Catalog) {
    const named = flags.constitution && path.resolve(flags.constitution);
    const location = locate({ from: process.cwd(), root: flags.root, file: named });
    const project = Project.snapshot(location?.root ?? rootOf(flags.root));
    const found = location && readConstitution(location.file);
    // A team's prose stays theirs, unless it has the only name that ours could have.
    const isTheirs =
      found?.isProse === true &&
      found.proseSources.length === 0 &&
      found.file.toLowerCase() !== project.pathOf(FILE_NAME).toLowerCase();
    const own = isTheirs ? undefined : found;

    [this.project, this.catalog, this.file] = [project, catalog, own?.file ?? project.pathOf(FILE_NAME)];
    if (!own && fs.existsSync(this.file))
      throw new Refusal(
        `Articles for that prose would go in ${FILE_NAME}, which exists. List the prose in its \`sources\`, and leave out --constitution.`,
      );
    this.#isNew = !own;
    this.text = own ? readFromDisk(own.file) : "# Constitution\n";

    const prose = found?.isProse ? [project.nameOf(found.file) ?? []].flat() : [];
    const guides = [...guidesOf(project, prose).keys()].filter(
      (name) => project.pathOf(name) !== this.file || prose.includes(name),
    );
    this.unlisted = own?.proseSources.length ? guides.filter((name) => prose.includes(name)) : guides;
    const constitution = readUnsaved(this.file, this.text);
    const sources = this.unlisted.map((value) => ({ value, file: this.file, line: 1 }));
    this.rulebook = new Rulebook(
      { ...constitution, proseSources: [...constitution.proseSources, ...sources] },
      project,
      catalog,
      { suggests: false, isAlone: true },
    );
    const broken = constitution.problems.find(({ blocking }) => blocking);
    if (broken) throw new Refusal(`${displayName(this.rulebook, broken.file)}:${broken.line}: ${broken.message}`);
  }

  get name(): string {
    return displayName(this.rulebook, this.file);
  }

  /** Compiles only some of the articles of a text. */
  compile(text: string, ids: readonly string[]): Rulebook {
    const constitution = readUnsaved(this.file, text);
    const articles = constitution.articles.filter(({ id }) => ids.includes(id));
    return new Rulebook({ ...constitution, articles }, this.project, this.catalog, { suggests: false, isAlone: true });
  }

  /** Replaces the file in one step, in the encoding that it has. */
  save(text: string): void {
    refuseUnmerged(this.project, this.file);
    rewrite(this.file, this.#isNew ? "" : this.text, text);
  }
}
