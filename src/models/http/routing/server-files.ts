import { lazy } from "../../../package.js";
import { ImportGraph, specifiersIn } from "../../../source/project/import-graph.js";
import { isScript, isTest } from "../../../source/project/names.js";
import { allPackages, dependenciesOf, packagesAbove } from "../../../source/project/packages.js";
import type { Project } from "../../../source/project/project.js";
import { readSource, type Source } from "../../../source/project/source.js";
import { FRAMEWORKS } from "../frameworks/index.js";
import { isNextFile } from "../frameworks/next-files.js";

/** Code that could declare a route, mount a router or make one. */
const ROUTING_CODE =
  /\.(?:get|post|put|patch|del|delete|all|head|options|use|route|register|openapi|on|onError|addHook|setErrorHandler|setGlobalPrefix|useGlobal\w+)\s*[(<]|\]\s*\(|\b(?:express|[fF]astify|Koa|Hono|\w*Router|NestFactory\.create)\s*[(<]|\b(?:init|setup|register|load|mount)\w*\s*\(/;

/** The same in a file that imports no framework, where `cache.get(key)` is far more common. */
const PLAIN_ROUTING =
  /\.(?:get|post|put|patch|del|delete|all|route|use)\s*(?:<[^()]*>)?\(\s*(?:["'`]\/|`\$\{[^}]*\}\/)[^()\n]*[,)]|\.(?:openapi|register|addHook|setErrorHandler|use)\s*\(|\.route\(\s*\{/;
/** A call with something like a path among its arguments, which may be a helper's. */
const GIVES_PATH = /[(,:]\s*["'`]\/[\w:/.*{}$-]*["'`]\s*,|\b(?:path|url)\s*:\s*["'`]/;

/** Whether the text of a function or class is worth running, though nothing was seen to call it. */
export function mayDeclareRoutes(text: string, isSeed: boolean): boolean {
  return (isSeed && ROUTING_CODE.test(text)) || GIVES_PATH.test(text);
}

/** Frameworks whose routes are not read. */
const UNREAD_FRAMEWORK =
  /^(?:@hapi\/hapi|restify|elysia|h3|polka|tsoa|routing-controllers|inversify-express-utils|@(?:adonisjs\/core\/services\/router|feathersjs\/feathers|loopback\/rest|tsed\/common|ts-rest\/(?:express|fastify|nest)|medusajs\/framework\/http))$/;

const RESPONDING = /\b(?:res|response|reply|c)\s*\.(?:json|send|status|code|text)\(|\bctx\.body\s*=/;
const NEST_ROUTING =
  /@Controller\b|@Catch\b|NestFactory|APP_(?:PIPE|GUARD)|\bRouterModule\.register|MiddlewareConsumer/;

export const TOPICS = {
  "rate limit": /rate[-_ ]?limit|limiter|throttl|slow-?down|express-brute|@arcjet/i,
  "request ID": /request[-_ ]?id|req[-_]?id|correlation|trace[-_]?id|pino-http|nestjs-pino|rtracer|@opentelemetry/i,
  "version header": /(?:api|accept)[-_]version|application\/vnd\./i,
  serving: /\bserve\s*\(|\.fetch\b(?!\()|\bhandle\s*\(|\.fire\s*\(/,
};
export type Topic = keyof typeof TOPICS;

/** Fewer than this are not worth telling apart. */
const MANY_BYSTANDERS = 20;

/** What a scan of a file's text tells, with no parse. */
interface Scan {
  specifiers: string[];
  hasFramework: boolean;
  hasRouting: boolean;
  mayRespond: boolean;
  makesApplication: boolean;
  /** It declares routes of its own, and gives other files nothing but those. */
  standsAlone: boolean;
}

function scanText(project: Project, name: string, text: string): Scan {
  const isNext = isNextFile(project, name);
  const specifiers = specifiersIn(text);
  const framework = FRAMEWORKS.find(({ packages }) => specifiers.some((specifier) => packages.test(specifier)));
  const byImport =
    framework?.name === "nest"
      ? NEST_ROUTING.test(text)
      : framework?.onCall !== undefined && (ROUTING_CODE.test(text) || text.includes("require"));
  return {
    specifiers,
    hasFramework: framework !== undefined || isNext,
    makesApplication: byImport && /\b(?:express|[fF]astify|Koa)\s*\(/.test(text),
    standsAlone: isNext || isLoneController(text) || (framework?.name === "express" && isLoneRouter(text)),
    mayRespond: RESPONDING.test(text),
    hasRouting: byImport || NEST_ROUTING.test(text) || isNext || PLAIN_ROUTING.test(text),
  };
}

function isLoneController(text: string): boolean {
  return text.includes("@Controller") && !/NestFactory|@Module|APP_|MiddlewareConsumer/.test(text);
}

function isLoneRouter(text: string): boolean {
  const [, name] = /^(?:export default|module\.exports =) (\w+);?\s*$/m.exec(text) ?? [];
  const isMade = name !== undefined && new RegExp(`^const ${name} = (?:express\\.)?Router\\(`, "m").test(text);
  const receivers = Array.from(text.matchAll(/(\w+)\s*\.use\(/g), ([, receiver]) => receiver);
  return isMade && text.match(/\bexports?\b/g)?.length === 1 && receivers.every((receiver) => receiver === name);
}

/** Whether a file is only for tests. Next.js serves a route in a folder called `test` like any other. */
export function isOnlyForTests(project: Project, name: string): boolean {
  return isTest(name) && !isNextFile(project, name);
}

/** The scripts that ship: no tests, declarations or bundles. */
function servedScripts(project: Project): string[] {
  return project.files
    .names()
    .filter((name) => isScript(name) && !/\.(?:d|min)\.\w+$/.test(name) && !isOnlyForTests(project, name));
}

function storedGraph(project: Project): ImportGraph {
  const names = project.derive(servedScripts);
  return new ImportGraph(
    project,
    names.map((name) => [name, project.deriveFrom(name, scanFile).specifiers] as const),
  );
}

function scanFile(project: Project, name: string): Scan {
  return scanText(project, name, readSource(project, name)?.text ?? "");
}

function topicsIn(project: Project, name: string): Topic[] {
  const text = readSource(project, name)?.text ?? "";
  return (Object.keys(TOPICS) as Topic[]).filter((topic) => TOPICS[topic].test(text));
}

/** Which of a project's files can matter to its routes, so that the others are never parsed. */
export class ServerFiles {
  /** The files that may declare routes. */
  readonly seeds: string[];
  readonly hasFramework: boolean;
  readonly #project: Project;
  readonly #edited: Source | undefined;
  readonly #scans: Map<string, Scan>;
  readonly #mentions = new Map<string, boolean>();
  readonly #graph = lazy(() => {
    const name = this.#edited?.name;
    const stored = name === undefined ? undefined : this.#project.deriveFrom(name, scanFile).specifiers.join();
    if (stored === this.#scans.get(name ?? "")?.specifiers.join()) return this.#project.derive(storedGraph);
    return new ImportGraph(
      this.#project,
      Array.from(this.#scans, ([each, scan]) => [each, scan.specifiers] as const),
    );
  });

  /** `edited` is a file whose text is not the stored one. */
  constructor(project: Project, edited?: Source) {
    this.#project = project;
    this.#edited = edited;
    this.#scans = new Map(project.derive(servedScripts).map((name) => [name, project.deriveFrom(name, scanFile)]));
    if (edited) this.#scans.set(edited.name, scanText(project, edited.name, edited.text));
    const isDeclared = (): boolean =>
      project
        .derive(allPackages)
        .flatMap(dependenciesOf)
        .some((name) => FRAMEWORKS.some(({ packages }) => packages.test(name)));
    const scans = [...this.#scans];
    this.hasFramework = scans.some(([, scan]) => scan.hasFramework) || isDeclared();
    const routing = this.hasFramework ? scans.filter(([, scan]) => scan.hasRouting) : [];
    // Whoever starts an application may be the one to hand it its routers.
    const starters = routing.flatMap(([name, scan]) => (scan.makesApplication ? this.graph.importersOf(name) : []));
    this.seeds = [...new Set([...routing.map(([name]) => name), ...starters])];
  }

  get graph(): ImportGraph {
    return this.#graph();
  }

  /** The files of routes that can have no bearing on a file: they neither lead to it, nor does it lead to them. */
  bystandersOf(name: string): Set<string> {
    const alone = this.seeds.filter((seed) => this.#scans.get(seed)?.standsAlone);
    if (alone.length < MANY_BYSTANDERS) return new Set();
    const dependents = this.graph.dependentsOf(name);
    return new Set(alone.filter((seed) => !dependents.has(seed) && !this.graph.dependentsOf(seed).has(name)));
  }

  /** For each framework that is not read, the first file that imports it. */
  get unreadFrameworks(): Map<string, string> {
    const imports = [...this.#scans].flatMap(([name, { specifiers }]) =>
      specifiers.filter((each) => UNREAD_FRAMEWORK.test(each)).map((each) => [each, name] as const),
    );
    return new Map(imports.reverse());
  }

  isSeed(name: string): boolean {
    return this.#scans.get(name)?.hasRouting ?? false;
  }

  mayRespond(name: string): boolean {
    return this.#scans.get(name)?.mayRespond ?? false;
  }

  fileMentions(name: string, topic: Topic): boolean {
    return name === this.#edited?.name
      ? TOPICS[topic].test(this.#edited.text)
      : this.#project.deriveFrom(name, topicsIn).includes(topic);
  }

  /** Whether any script of the package that holds a file speaks of a topic. */
  packageMentions(name: string, topic: Topic): boolean {
    const folder = packagesAbove(this.#project, name)[0]?.folder ?? "";
    const key = `${folder}\0${topic}`;
    const isNear = (other: string): boolean => folder === "" || other.startsWith(`${folder}/`);
    if (!this.#mentions.has(key))
      this.#mentions.set(
        key,
        [...this.#scans.keys()].some((other) => isNear(other) && this.fileMentions(other, topic)),
      );
    return this.#mentions.get(key) ?? false;
  }
}
