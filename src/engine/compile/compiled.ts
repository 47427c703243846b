import type { Article } from "../../constitution/article.js";
import type { Filter } from "../../source/project/globs.js";
import type { Outcome } from "./article.js";

export type Compiled = Outcome & {
  article: Article;
  /** Its matcher is that of a bundled pack, whatever else has been overridden. */
  isFromPack: boolean;
  /** Whether the scope takes a name, and the matcher can read it. */
  inScope: Filter;
  /** The constitution's name, if it reports there what the project lacks. */
  home: string | undefined;
  /** The workspace package whose constitution holds it. */
  folder?: string;
};

export type Enforced = Extract<Compiled, { state: "enforced" }>;
