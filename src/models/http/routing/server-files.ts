import { graphOf, ImportGraph, importsIn, isWrittenScript } from "../../../source/project/import-graph.js";
import { joinName } from "../../../source/project/names.js";
import { isForTests, isTest } from "../../../source/project/roles.js";
import { allDependencies, packagesAbove } from "../../../source/project/packages.js";
import { Project } from "../../../source/project/project.js";
import { readSource, Source } from "../../../source/project/source.js";
import { summary } from "../../../source/project/summaries.js";
import { FRAMEWORKS } from "../frameworks/index.js";
import { type Scan, scanText, type Topic } from "./scan.js";
import { type UnreadFramework, unreadFrameworkAt } from "./unread-frameworks.js";
import { isServedByPlace, STYLES } from "../endpoints/index.js";
import type { EndpointStyle } from "../endpoints/style.js";

/** Fewer than this are not worth telling apart. */
const MANY_BYSTANDERS = 20;

/** A helper's callers may be helpers too. */
export const MAX_HELPER_DEPTH = 3;

const scanOf = summary("scans", (project, name) => scanText(readSource(project, name)?.text ?? ""));

/** All that a model of the server is told about the project's layout. An edit to a component leaves it as it is. */
interface Layout {
  scans: [name: string, scan: Scan][];
  imports: [name: string, imported: readonly string[]][];
}

const layoutOf = summary("server-layout", (project): Layout => project.derive(ServerFiles.complete).layout);

/** Whether a file is only for tests. A framework serves a route in a folder called `test` like any other. */
export function isOnlyForTests(project: Project, name: string): boolean {
  return isTest(name) && !isServedByPlace(project, name);
}

/** The scripts that ship: no tests, declarations or bundles. */
function servedScripts(project: Project): string[] {
  return project.files.names().filter((name) => isWrittenScript(name) && !isOnlyForTests(project, name));
}

function withPlace(
  project: Project,
  name: string,
  { styles: signed = [], unreadFramework: named, ...scan }: Scan,
): Scan {
  const styles = STYLES.filter(
    (style) => (!style.signs || signed.includes(style.name)) && (style.owns?.(project, name) ?? true),
  ).map((style) => style.name);
  const isOwned = styles.length > 0;
  const unreadFramework = named ?? (isOwned ? undefined : unreadFrameworkAt(name));
  return {
    ...scan,
    ...(isOwned && { styles, hasFramework: true, ...(!scan.hasRouting && { standsAlone: true }) }),
    ...(unreadFramework && { unreadFramework }),
  };
}

function hasFrameworkIn(project: Project, scans: ReadonlyMap<string, Scan>): boolean {
  return (
    [...scans.values()].some(({ hasFramework }) => hasFramework) ||
    allDependencies(project).some((name) => FRAMEWORKS.some(({ packages }) => packages.test(name)))
  );
}

/** Which of a project's files can matter to its routes, so that the others are never parsed. */
export class ServerFiles {
  /** The files that may declare routes. */
  readonly seeds: string[];
  /** Those of them that may do so on a router. */
  readonly routing: string[];
  readonly hasFramework: boolean;
  readonly graph: ImportGraph;
  readonly #project: Project;
  readonly #scans: ReadonlyMap<string, Scan>;
  readonly #reach: ReadonlySet<string>;
  readonly #standIns: ReadonlySet<string>;
  readonly #mentions = new Map<string, boolean>();

  private constructor(project: Project, scans: ReadonlyMap<string, Scan>, graph: ImportGraph, hasFramework: boolean) {
    [this.#project, this.#scans, this.graph, this.hasFramework] = [project, scans, graph, hasFramework];
    // Whoever starts an application may be the one to hand it its routers.
    const starters = this.#having("makesApplication").flatMap((name) => this.graph.importersOf(name));
    const routing = this.hasFramework ? [...new Set([...this.#having("hasRouting"), ...starters])] : [];
    const all = [...new Set([...routing, ...this.#having("styles")])];
    this.#standIns = new Set(all.filter((name) => this.#isStandIn(name)));
    this.seeds = all.filter((name) => !this.#standIns.has(name));
    this.routing = routing.filter((name) => !this.#standIns.has(name));
    this.#reach = this.#findReach();
  }

  /** With every script and all its imports, any of which an edit can bring into the server. Use it through `project.derive`. */
  static readonly complete = (project: Project): ServerFiles => {
    const names = servedScripts(project);
    const scans = new Map(names.map((name) => [name, withPlace(project, name, scanOf(project, name))]));
    const hasFramework = hasFrameworkIn(project, scans);
    const graph = hasFramework ? graphOf(project, names) : new ImportGraph(new Map());
    return new ServerFiles(project, scans, graph, hasFramework);
  };

  /** With only what bears on the server as it is stored. Use it through `project.derive`. */
  static readonly stored = (project: Project): ServerFiles => {
    const { scans, imports } = layoutOf(project);
    const byName = new Map(scans);
    return new ServerFiles(project, byName, new ImportGraph(new Map(imports)), hasFrameworkIn(project, byName));
  };

  /** With one file as it is being edited. Most edits change nothing that is known here. */
  with({ name, text }: Source): ServerFiles {
    const [project, scan] = [this.#project, withPlace(this.#project, name, scanText(text))];
    const isSame = JSON.stringify(scan) === JSON.stringify(this.#scans.get(name));
    const scans = isSame ? this.#scans : new Map(this.#scans).set(name, scan);
    const hasFramework = this.hasFramework || scan.hasFramework === true;
    const known = hasFramework === this.hasFramework ? this.graph : graphOf(project, [...this.#scans.keys()]);
    const graph = hasFramework ? known.with(name, importsIn(project, name, text)) : known;
    return isSame && graph === this.graph ? this : new ServerFiles(project, scans, graph, hasFramework);
  }

  /** Of a file that the server does not reach, only the imports that lead to the server matter. */
  get layout(): Layout {
    const [reach, above] = [this.#reach, this.graph.dependentsOf([...this.seeds, ...this.#standIns])];
    const imports = [...this.#scans.keys()].map((name): Layout["imports"][number] => [
      name,
      this.graph.importsOf(name).filter((imported) => reach.has(name) || above.has(imported)),
    ]);
    return {
      scans: [...this.#scans].filter(([name, scan]) => reach.has(name) || Object.keys(scan).length > 0),
      imports: imports.filter(([, imported]) => imported.length > 0),
    };
  }

  /** Whether a file could hold any part of a route or of what answers one. A button cannot. */
  mayMatter(name: string): boolean {
    if (this.#standIns.has(name)) return false;
    const { hasRouting, mayRespond, unreadFramework } = this.#scans.get(name) ?? {};
    return unreadFramework !== undefined || (this.hasFramework && (hasRouting ?? mayRespond ?? this.#reach.has(name)));
  }

  /** The files of routes that can have no bearing on a file: they neither lead to it, nor does it lead to them. */
  bystandersOf(name: string): Set<string> {
    const alone = this.seeds.filter((seed) => this.#scans.get(seed)?.standsAlone);
    if (alone.length < MANY_BYSTANDERS) return new Set();
    const [dependents, dependencies] = [this.graph.dependentsOf(name), this.graph.dependenciesOf([name])];
    const forwarders = alone
      .flatMap((seed) => this.graph.importersOf(seed))
      .filter((each) => this.#scans.get(each)?.forwards);
    return new Set([...alone, ...forwarders].filter((each) => !dependents.has(each) && !dependencies.has(each)));
  }

  /** Each framework that is not read, with the first file that uses it. */
  get unreadFrameworks(): (UnreadFramework & { file: string })[] {
    const uses = [...this.#scans].flatMap(([file, { unreadFramework }]) =>
      unreadFramework ? { ...unreadFramework, file } : [],
    );
    return uses.filter(({ name }, index) => uses.findIndex((other) => other.name === name) === index);
  }

  isSeed(name: string): boolean {
    const { hasRouting, styles } = this.#scans.get(name) ?? {};
    return hasRouting ?? styles !== undefined;
  }

  stylesOf(name: string): EndpointStyle[] {
    return STYLES.filter((style) => this.#scans.get(name)?.styles?.includes(style.name));
  }

  standsAlone(name: string): boolean {
    return this.#scans.get(name)?.standsAlone ?? false;
  }

  mayBeHelper(name: string): boolean {
    return this.#scans.get(name)?.mayBeHelper ?? false;
  }

  mayRespond(name: string): boolean {
    return this.#scans.get(name)?.mayRespond ?? false;
  }

  fileMentions(name: string, topic: Topic): boolean {
    return this.#scans.get(name)?.topics?.includes(topic) ?? false;
  }

  /** Whether any script of the package that holds a file speaks of a topic. */
  packageMentions(name: string, topic: Topic): boolean {
    const folder = packagesAbove(this.#project, name)[0]?.folder ?? "";
    const key = `${folder}\0${topic}`;
    const isNear = (other: string): boolean => folder === "" || other.startsWith(`${folder}/`);
    if (!this.#mentions.has(key))
      this.#mentions.set(
        key,
        this.#having("topics").some((other) => isNear(other) && this.fileMentions(other, topic)),
      );
    return this.#mentions.get(key) ?? false;
  }

  /** A part of a server that is started among fixtures, and that the product never imports. `routes/fixtures/` may be about football. */
  #isStandIn(name: string): boolean {
    const users = isForTests(name) ? [...this.graph.dependentsOf(name)] : [];
    const starts = (user: string): boolean =>
      this.#scans.get(user)?.makesApplication ?? this.fileMentions(user, "serving");
    return users.every(isForTests) && users.some(starts) && !isServedByPlace(this.#project, name);
  }

  #having(fact: keyof Scan): string[] {
    const names: string[] = [];
    for (const [name, scan] of this.#scans) if (scan[fact]) names.push(name);
    return names;
  }

  /** All that the files which may declare routes lead to. */
  #findReach(): Set<string> {
    const loaded = this.#having("loadsFolder").map((name) =>
      joinName(packagesAbove(this.#project, name)[0]?.folder ?? "", ""),
    );
    const roots = [
      ...this.seeds,
      ...[...this.#scans.keys()].filter((name) => loaded.some((folder) => name.startsWith(folder))),
    ];
    let helpers = this.#having("mayBeHelper");
    for (let depth = 0; depth < MAX_HELPER_DEPTH; depth++) {
      helpers = [...new Set(helpers.flatMap((name) => this.graph.importersOf(name)))];
      roots.push(...helpers);
    }
    return this.graph.dependenciesOf(roots);
  }
}
