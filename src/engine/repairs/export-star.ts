import { exportsIn } from "../../models/values/modules.js";
import { isTypeScript } from "../../source/project/names.js";
import type { Source } from "../../source/project/source.js";
import { compilerOptionsFor } from "../../source/project/tsconfig.js";
import type { Of } from "../../source/syntax/nodes.js";
import { lineBreakOf } from "../../source/text/lines.js";
import { type Listing, listingOf } from "./exported-names.js";
import { offer, type Remedy, type Repair } from "./repair.js";

type Star = Of<"ExportAllDeclaration">;

const LINE_WIDTH = 80;

/** `export * from "./a"` becomes the names that it exports. */
export const exportStar: Repair = {
  mentions: /\*/,
  mayApply: ({ text }) => /\bexport\s*(?:type\s*)?[*/]/.test(text),
  sitesIn: (source) =>
    source.derive(exportsIn).stars.map((star) => {
      const at = source.text.indexOf("*", star.range[0]);
      return { target: [at, at + 1], bounds: star.range, remedy: () => spellOut(star, at, source) };
    }),
};

/** What each star of a file gives, and how many of them give each name. */
function starsIn(source: Source): { listings: Map<Star, Listing | undefined>; counts: Map<string, number> } {
  const listings = new Map(source.derive(exportsIn).stars.map((star) => [star, listingOf(source, star.source.value)]));
  const counts = new Map<string, number>();
  for (const listing of listings.values())
    for (const name of listing?.names.keys() ?? []) counts.set(name, (counts.get(name) ?? 0) + 1);
  return { listings, counts };
}

function spellOut(star: Star, at: number, source: Source): Remedy | undefined {
  const { listings, counts } = source.derive(starsIn);
  const listing = listings.get(star);
  if (!listing) return undefined;
  const names = [...listing.names].filter(([name]) => !source.derive(exportsIn).named.has(name));
  // A name that two stars give is ambiguous, and would be exported twice once both are spelled out.
  const isShared = names.some(([name]) => counts.get(name) !== 1);
  const needsTypes = names.some(([, kind]) => kind === "type") && !isTypeScript(source.name);
  if (names.length === 0 || isShared || needsTypes || /\/[*/]/.test(source.text.slice(star.range[0], at + 1)))
    return undefined;

  const items = names.map(
    ([name, kind]) =>
      (kind === "type" && star.exportKind !== "type" ? "type " : "") +
      (/^[\p{ID_Continue}$]+$/u.test(name) ? name : JSON.stringify(name)),
  );
  const lineBreak = lineBreakOf(source.text);
  const fits = items.join(", ").length + source.textOf(star).length + 3 <= LINE_WIDTH;
  const text = fits
    ? `{ ${items.join(", ")} }`
    : `{${items.map((item) => `${lineBreak}  ${item},`).join("")}${lineBreak}}`;
  return offer({ range: [at, at + 1], text, description: "List the exported names." }, isSafe(star, listing, source));
}

function isSafe(star: Star, { names, isComplete, runsCode }: Listing, source: Source): boolean {
  // With such a setting, each platform has its own file behind the specifier.
  if (!isComplete || compilerOptionsFor(source.project, source.name).moduleSuffixes) return false;
  if (star.exportKind === "type" || !isTypeScript(source.name)) return true;
  const { named } = source.derive(exportsIn);
  // The file's own type hides a name from the compiler, but not from the running program.
  if ([...names].some(([name, kind]) => kind !== "type" && named.get(name)?.typeOnly)) return false;
  // The compiler drops a statement that lists no value, and the module is then never loaded.
  return !runsCode || [...names].some(([name, kind]) => kind === "value" && !named.has(name));
}
