import path from "node:path";
import type { Datum } from "../../source/syntax/datum.js";

/** The schemas of a document that name themselves with `$id` or `$anchor`. */
export interface Identities {
  /** What the two halves of a `$ref` in `holder` name among them. */
  find(location: string, fragment: string, holder: Datum): Datum | undefined;
}

export function identitiesIn(root: Datum | undefined): Identities {
  const named = new Map<string, Datum>();
  /** The `$id` that holds around each mapping. */
  const bases = new Map<unknown, string>();
  const pending = root ? [{ datum: root, outer: "" }] : [];
  for (const { datum, outer } of pending) {
    if (typeof datum.content !== "object" || bases.has(datum.content)) continue;
    const [id, anchor] = [datum.get("$id")?.text, datum.get("$anchor")?.text];
    const base = id === undefined ? outer : joined(outer, id.replace(/#$/, ""));
    bases.set(datum.content, base);
    if (id !== undefined) named.set(base, datum);
    if (anchor !== undefined) named.set(`${base}#${anchor}`, datum);
    for (const child of [...datum.members, ...datum.items]) pending.push({ datum: child, outer: base });
  }
  return {
    find(location, fragment, holder) {
      const id = joined(bases.get(holder.content) ?? "", location);
      return /^[^/]/.test(fragment) ? named.get(`${id}#${fragment}`) : pointedAt(named.get(id), fragment).target;
    },
  };
}

function joined(base: string, reference: string): string {
  if (reference === "") return base;
  if (URL.canParse(reference, base || undefined)) return new URL(reference, base || undefined).href;
  return reference.startsWith("/") ? reference : path.posix.join(path.posix.dirname(base), reference);
}

/** Follows a JSON Pointer. */
export function pointedAt(root: Datum | undefined, pointer: string): { target?: Datum; isPastReference?: true } {
  let target = root;
  for (const token of pointer.split("/").slice(1).filter(Boolean)) {
    const key = token.replaceAll("~1", "/").replaceAll("~0", "~");
    const child = target?.get(key) ?? target?.items[Number(key)];
    if (!child && target?.get("$ref")) return { isPastReference: true };
    target = child;
  }
  return { target };
}
