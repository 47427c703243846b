import { braceExpand } from "minimatch";
import { isRecord } from "../../constitution/fields.js";
import { splitGlobs } from "../../constitution/glob-list.js";
import type { Compiled } from "../../engine/compile/compiled.js";
import { Rulebook } from "../../engine/compile/rulebook.js";
import { splitNames } from "../../models/values/written-names.js";
import { digestOf } from "../../source/project/cache-folder.js";
import { extensionOf, joinName } from "../../source/project/names.js";
import { quote, words } from "../../source/text/phrases.js";
import type { Difference, Sides } from "./compare-articles.js";

/** The lists in which an entry asks for more, and those in which it spares something. Of any other, neither is known. */
const DEMANDING = words(
  "through never where deny inputs prefix files models do from to routes queries pattern forbid selector cases",
);
const SPARING = words("allow public unless validators webhook job callback link rpc page");
/** The numbers that ask for more as they rise, and the switches that do when they are on. */
const RISING = words("min requireSchema indirect location");
const FALLING = words("max allowTypes messages actions");

const EXTENSIONS = [".ts", ".js", ".tsx", ".yaml", ".py"];

/** How the value of a key has changed, as far as its form tells. */
export function compareValues(key: string, before: unknown, after: unknown): Difference | undefined {
  if (JSON.stringify(before) === JSON.stringify(after)) return undefined;
  const shifts = shiftsOf(key, before, after);
  const change = (["weaker", "other", "stronger"] as const).find((each) => shifts.includes(each));
  const verb = { weaker: "asks for less", stronger: "asks for more", other: "has changed" };
  return change && { change, message: `${quote(key)} ${verb[change]}.` };
}

function shiftsOf(key: string, before: unknown, after: unknown): Difference["change"][] {
  if (JSON.stringify(before) === JSON.stringify(after)) return [];
  if (["is", "constraints"].includes(key) && (before === undefined || after === undefined))
    return [before === undefined ? "weaker" : "stronger"];
  const [was, now] =
    key === "options"
      ? [before, after].map((each) => (Array.isArray(each) && each.length === 1 ? (each[0] as unknown) : each))
      : [before, after];
  if ([was, now].every((each) => each === undefined || isRecord(each))) {
    const [old, fresh] = [was ?? {}, now ?? {}] as [Record<string, unknown>, Record<string, unknown>];
    return Object.keys({ ...old, ...fresh }).flatMap((inner) => shiftsOf(inner, old[inner], fresh[inner]));
  }
  if ((RISING.has(key) || FALLING.has(key)) && was !== undefined && now !== undefined)
    return [Number(now) > Number(was) === RISING.has(key) ? "stronger" : "weaker"];
  if ((RISING.has(key) || FALLING.has(key)) && (was ?? now) === true)
    return [(now === true) === RISING.has(key) ? "stronger" : "weaker"];
  if (key === "flags" && entriesOf(key, was).join().includes("i") && !entriesOf(key, now).join().includes("i"))
    return ["weaker"];
  // These narrow a matcher, so to have one at all spares something.
  if (["in", "require", "routes", "do", "having"].includes(key) && (was === undefined || now === undefined))
    return [was === undefined ? "weaker" : "stronger"];
  return DEMANDING.has(key) || SPARING.has(key) || key === "require"
    ? shiftsOfList(key, entriesOf(key, was), entriesOf(key, now))
    : ["other"];
}

function shiftsOfList(key: string, before: readonly string[], after: readonly string[]): Difference["change"][] {
  const [lost, gained] = [
    before.filter((each) => !after.includes(each)),
    after.filter((each) => !before.includes(each)),
  ];
  const spares = (entry: string): boolean => SPARING.has(key) || (key === "routes" && entry.startsWith("!"));
  // One entry for another may be a new name, or a wider pattern. `guard | other` for `guard` is neither.
  const isWidened =
    key === "through" &&
    gained.some((each) =>
      lost.some((old) =>
        each
          .split("|")
          .map((name) => name.trim())
          .includes(old),
      ),
    );
  const isSwap =
    lost.some((each) => !spares(each)) && gained.some((each) => !spares(each)) && key !== "routes" && !isWidened;
  return [
    ...lost.map((each) => (spares(each) ? "stronger" : isSwap ? "other" : "weaker")),
    ...gained.map((each) => (spares(each) ? "weaker" : isSwap ? "other" : "stronger")),
  ];
}

function entriesOf(key: string, value: unknown): string[] {
  const texts = [value ?? []].flat().map((each) => (typeof each === "string" ? each : JSON.stringify(each)));
  if (key === "pattern" || key === "forbid")
    return texts.flatMap((text) =>
      text.startsWith("(?:") ? text.slice(3, -1).split(")|(?:") : text.includes("(") ? text : text.split("|"),
    );
  if (key === "cases") return texts;
  return key === "routes" ? texts.flatMap(splitGlobs) : texts.flatMap(splitNames);
}

/** Globs are compared by the files that they take: those of the project, and some that are made up to fit each glob. */
export function compareScopes(
  old: Compiled,
  twin: Compiled,
  { before, after, formerly }: Sides,
): Difference | undefined {
  const [was, now] = [globsOf(old, before), globsOf(twin, after)];
  if (JSON.stringify(was) === JSON.stringify(now)) return undefined;
  const names = [...after.project.files.names(), ...namesFitting([...was.flat(), ...now.flat()], old.folder ?? "")];
  const [lost, gained] = [
    names.find((name) => old.inScope(formerly(name)) && !twin.inScope(name)),
    names.find((name) => !old.inScope(formerly(name)) && twin.inScope(name)),
  ];
  if (lost !== undefined) return { change: "weaker", message: `It no longer covers files such as ${lost}.` };
  return gained === undefined ? undefined : { change: "stronger", message: `It now covers files such as ${gained}.` };
}

/** A package's override takes its folder out of the root's article. */
function globsOf({ article: { fields }, folder }: Compiled, rulebook: Rulebook): string[][] {
  const { constitution } = rulebook.packages.get(folder ?? "") ?? rulebook;
  const overriding = [...rulebook.packages].flatMap(([name, each]) =>
    each.constitution.articles.length + each.constitution.dropped.length > 0
      ? `${name}/${digestOf(JSON.stringify([...each.texts]))}/`
      : [],
  );
  return [
    fields.scope?.value ?? [],
    fields.exclude?.value ?? [],
    constitution.exclude,
    folder === undefined ? overriding : [],
  ];
}

function namesFitting(globs: readonly string[], folder: string): string[] {
  const plain = globs.flatMap((glob) => braceExpand(glob.replace(/^!/, "")));
  const folders = ["", ...plain.map((glob) => /^[^*]*\//.exec(glob)?.[0] ?? "")];
  const stems = plain.flatMap((glob) => (glob.startsWith("**/") ? folders.map((each) => each + glob.slice(3)) : glob));
  return [...new Set(stems)].flatMap((glob) => {
    const stem = joinName(
      folder,
      glob
        .replace(/\*\*\/|\*\*$/g, "")
        .replace(/\.\*$/, "")
        .replace(/[*?]/g, "x"),
    );
    const inside = `${stem.replace(/(?<=.)\/?$/, "/")}x`;
    return [
      ...(extensionOf(stem) ? [stem] : []),
      ...EXTENSIONS.flatMap((extension) =>
        stem.endsWith("/") ? inside + extension : [inside + extension, stem + extension],
      ),
    ];
  });
}
