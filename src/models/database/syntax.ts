import { oncePer } from "../../package.js";
import { FILTER_SYNTAXES, type FilterSyntax } from "../../source/libraries/filters.js";
import { mainPackageOf } from "../../source/libraries/index.js";
import { words } from "../../source/text/phrases.js";
import type { Library } from "../values/database.js";

type List = {
  [Key in keyof FilterSyntax]-?: NonNullable<FilterSyntax[Key]> extends string ? Key : never;
}[keyof FilterSyntax];

/** A row of the table of filters, with its lists ready to be asked. */
export interface Syntax extends FilterSyntax {
  has: (list: List, name: string | undefined) => boolean;
}

export const syntaxOf: (library: Library) => Syntax | undefined = oncePer((library: Library) => {
  const row = FILTER_SYNTAXES.find((each) => each.package === mainPackageOf(library));
  const lists = new Map(
    Object.entries(row ?? {}).flatMap(([key, list]) => (typeof list === "string" ? [[key, words(list)] as const] : [])),
  );
  return (
    row && { ...row, has: (list: List, name: string | undefined) => !!name && lists.get(list)?.has(name) === true }
  );
});
