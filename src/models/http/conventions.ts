import { type Handler, isError, type Response } from "./model.js";

const LEAST_EXAMPLES = 3;
const LEAST_SHARE = 0.6;

/** The most common of some kinds, if it is common enough to be a habit. */
export function usual<T>(kinds: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const kind of kinds) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const [kind, count = 0] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  return count >= LEAST_EXAMPLES && count >= kinds.length * LEAST_SHARE ? kind : undefined;
}

/** The kinds that are common enough to be a habit, where one example may be of several. */
export function customary<T>(examples: readonly (readonly T[])[]): T[] {
  const isCommon = (kind: T): boolean =>
    usual(examples.map((kinds) => (kinds.includes(kind) ? kind : undefined))) === kind;
  return [...new Set(examples.flat())].filter(isCommon);
}

/** Each place once, though a helper or shared middleware answers for many routes. */
export function distinct<T extends { at: { file: string; range: readonly number[] } }>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [`${item.at.file} ${item.at.range.join()}`, item])).values()];
}

export function errorBodiesOf(handlers: readonly Handler[]): Response[] {
  return distinct(
    handlers
      .flatMap(({ responses }) => responses)
      .filter((response) => isError(response) && response.isShapeKnown && response.fields.length > 0),
  );
}

const CARRIERS = ["message", "error", "msg", "errors", "detail", "title", "err", "reason"];

/** The ways in which an error body says what went wrong, such as `{ error: { … } }` or `{ message }`. */
export function carriersOf({ fields }: Response): string[] {
  const top = fields.filter(({ name, parents }) => parents.length === 0 && CARRIERS.includes(name));
  return top
    .sort((a, b) => CARRIERS.indexOf(a.name) - CARRIERS.indexOf(b.name))
    .map(({ name, holds }) => (holds === "object" ? `{ ${name}: { … } }` : `{ ${name} }`));
}

export function caseOf(name: string): "camelCase" | "snake_case" | undefined {
  if (/^[a-z][a-z\d]*(?:[A-Z][a-z\d]*)+$/.test(name)) return "camelCase";
  return /^[a-z][a-z\d]*(?:_[a-z\d]+)+$/.test(name) ? "snake_case" : undefined;
}

/** OAuth fixes these names. */
const STANDARD_NAMES =
  /^(?:(?:access|refresh|id)_token|token_type|expires_in|client_\w+|redirect_uris?|(?:grant|response)_types?|utm_\w+|code_(?:challenge|verifier)\w*|error_description)$/;

/** The names that handlers give to fields of bodies and to query parameters. */
export function fieldNamesOf(handlers: readonly Handler[]): { name: string; at: Response["at"] }[] {
  const sent = handlers.flatMap(({ responses }) => responses.flatMap(({ fields }) => fields));
  const read = handlers.flatMap(({ inputs }) =>
    inputs.flatMap(({ part, field, at }) => (field !== undefined && part !== "params" ? [{ name: field, at }] : [])),
  );
  return distinct([...sent, ...read].filter(({ name }) => caseOf(name) && !STANDARD_NAMES.test(name)));
}
