import { baseOf } from "./names.js";

/** Names that a tool or a custom dictates: `README.md`, `Dockerfile`, `.eslintrc.js`, `[id].tsx`, `_app.tsx`. */
const DICTATED =
  /^(?:[._+$@([]|[A-Z_]+(?:\.(?:md|txt))?$|(?:Docker|Make|Proc|Gem|Jenkins|Gulp|Grunt)file|index\.|next-env\.|vite-env\.)/;

const NEXT_FILE =
  /(?:^|\/)app\/(?:.*\/)?(?:page|layout|route|loading|error|global-error|not-found|template|default)\.[jt]sx?$/;

/** The part of a file's name that its author chose: `user-list` of `user-list.test.ts`. */
export function chosenStemOf(name: string): string | undefined {
  const base = baseOf(name);
  // A migration's leading number belongs to the tool that ordered it, and a route's trailing underscore to its router.
  return DICTATED.test(base) || NEXT_FILE.test(name)
    ? undefined
    : base
        .replace(/\..*/, "")
        .replace(/^\d[\d_-]*/, "")
        .replace(/(?:^|\/)routes\//.test(name) ? /_$/ : /$/, "") || undefined;
}
