import { capitalize } from "../../source/text/casing.js";
import { words } from "../../source/text/phrases.js";
import { type Clause, every, type Ground } from "./clause.js";
import { ALL, IN, splitList, unquote } from "./vocabulary.js";

interface Places {
  globs: string[];
  grounds: Ground[];
}

const LAYERS = words(`
  controller service repository route router handler component hook model entity view page store adapter resolver
  middleware util helper domain infrastructure infra application presentation persistence ui api core shared config
  frontend backend client server web db database lib script job worker migration`);

export const TESTS = ["**/*.{test,spec}.*", "**/{test,tests,__tests__}/"];
/** What is run while developing, and never ships. */
const TOOLS = ["**/{scripts,examples,e2e}/", "**/*.{config,stories}.*"];
const FILES = "(?:source )?(?:files?|code|modules?|anything|everything|nothing)";
const LEAD = new RegExp(
  `^${ALL}(?:${FILES} (?:that (?:is|are|lives?) |located )?)?(?:(?:${IN}|from|matching|named|called) )?(?:the )?`,
  "i",
);
const EVERYWHERE = new RegExp(
  `^(?:we|you|developers|${ALL}(?:${FILES}|(?:this |our )?(?:code ?base|project|repo|committed code|typescript(?: code| files)?)))$`,
  "i",
);

/** Reads "src/db", "files matching *Repository.ts", "the service layer", and lists of such. */
export function readPlaces(text: string): Places | undefined {
  const ending = /^(?:all )?files (?:that )?end(?:ing)? (?:in|with) (.+)$/i.exec(text)?.[1];
  const items = ending ? splitList(ending).map((suffix) => `*${unquote(suffix).replace(/^\*/, "")}`) : splitList(text);
  const places = every(items, (item) => readPlace(item.replace(LEAD, "")));
  return places && { globs: places.flatMap(({ globs }) => globs), grounds: places.flatMap(({ grounds }) => grounds) };
}

function readPlace(text: string): Places | undefined {
  if (/^(?:tests|test (?:files?|code))$/i.test(text)) return { globs: TESTS, grounds: [] };
  const [, written = "", noun] =
    /^(\S+)(?: (folders?|director(?:y|ies)|layers?|modules?|files?|code|classes))?$/i.exec(text) ?? [];
  const name = unquote(written);
  const isPath = /^[\w@~.*{},[\]()/-]+$/.test(name) && /[/*]|\.(?:[cm]?[jt]sx?|vue)$|^src$/.test(name);
  const grounded = (globs: string[]): Places => ({ globs, grounds: [{ name: text, globs }] });
  if (isPath) return grounded(globsOfPath(name));
  if (!/^[\w-]+$/.test(name)) return undefined;
  if (/^(?:folder|director)/i.test(noun ?? "")) return grounded([`**/${name}/`]);
  const singular = name.toLowerCase().replace(/ies$/, "y").replace(/s$/, "");
  if (!LAYERS.has(singular) && !/^layer/i.test(noun ?? "")) return undefined;
  const names = `{${singular},${singular.replace(/y$/, "ie")}s}`;
  return grounded([`**/${names}/`, `**/${names}.*`, `**/*[.-]${names}.*`, `**/*${capitalize(singular)}.*`]);
}

/** A path in a sentence is seldom from the root, so it is taken at any depth unless it starts with `./` or `/`. */
function globsOfPath(path: string): string[] {
  if (/^(?:\.?\/|\*\*\/)/.test(path)) return [path.replace(/^\//, "./")];
  const bare = path
    .replace(/^[@~]\//, "")
    .replace(/^\.(?=\w+\.\w+$)/, "*.")
    .replace(/\/\*$/, "/");
  return /\/[\w-]+$/.test(bare) ? [`**/${bare}`, `**/${bare}.*`] : [`**/${bare}`];
}

/** Narrows clauses to the place that a sentence's subject names. No subject means everywhere. */
export function inPlace(text: string | undefined, clauses: Clause[] | undefined): Clause[] | undefined {
  if (text === undefined || EVERYWHERE.test(text)) return clauses;
  const [, kind] = /^(?:the )?(production|non-test)(?: code| files| builds)?$/i.exec(text) ?? [];
  const left = [...TESTS, ...(/^p/i.test(kind ?? "") ? TOOLS : [])];
  if (kind) return clauses?.map((clause) => ({ ...clause, exclude: [...(clause.exclude ?? []), ...left] }));
  const places = readPlaces(text);
  if (!places || clauses?.some(({ scope }) => scope)) return undefined;
  return clauses?.map((clause) => ({
    ...clause,
    scope: places.globs,
    grounds: [...(clause.grounds ?? []), ...waived(places.grounds)],
  }));
}

export function outsidePlace(text: string | undefined, clauses: Clause[] | undefined): Clause[] | undefined {
  const places = readPlaces(text ?? "");
  if (!places) return undefined;
  return clauses?.map((clause) => ({
    ...clause,
    exclude: [...(clause.exclude ?? []), ...places.globs],
    grounds: [...(clause.grounds ?? []), ...waived(places.grounds)],
  }));
}

/** A place that only says where a demand holds need not exist yet, if it can be nothing but a path. */
export function waived(grounds: readonly Ground[]): Ground[] {
  return grounds.map((ground) => ({
    ...ground,
    mayBeNew: /^\W*src\b|\*|\/`?$|\.\w+`?$|^`?\.?\/|\b(?:folder|directory)$/.test(ground.name),
  }));
}

/** A ban on importing from a folder is not about that folder's own imports. */
export function fromOutside(clause: Clause): Clause {
  const { deny = [] } = (
    "use" in clause.keys && clause.keys.use === "restricted-imports" && !clause.scope ? clause.keys.options : {}
  ) as { deny?: string[] };
  const folders = deny.filter((entry) => /^(?:\*\*|\.)\/(?:.*\/)?[^./*]*(?:\*\*)?$/.test(entry));
  return folders.length > 0 ? { ...clause, exclude: [...(clause.exclude ?? []), ...folders] } : clause;
}
