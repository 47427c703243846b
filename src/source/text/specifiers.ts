/** A specifier has no spaces and is short, so that prose and secrets after a `from` are not taken for one. */
const SPECIFIER =
  /\b(?:from|import|require)\s*\(?\s*["']([\w@.#~$][^"'\s:]{0,200}|node:[\w/]+|(?:npm:|jsr:|https:\/\/(?:esm\.sh|deno\.land)\/)[\w@./^~-]{1,200})["']/g;

/** What a script seems to import. A regex is enough to tell which files are worth parsing. */
export function specifiersIn(text: string): string[] {
  // A slice of a string would keep the whole file in memory.
  return Array.from(text.matchAll(SPECIFIER), ([, specifier = ""]) =>
    Buffer.from(packageAtUrl(specifier) ?? specifier).toString(),
  );
}

const REMOTE =
  /^(?:npm:|jsr:|https:\/\/(?:esm\.sh|cdn\.skypack\.dev|cdn\.jsdelivr\.net\/npm)\/(?:v\d+\/)?|https:\/\/deno\.land\/(?:x\/)?)((?:@[^/]+\/)?[^@/?]+)(?:@[^/?]*)?([^?]*)/;

/** The usual specifier for what Deno imports by a URL or a registry's prefix: `zod` for `npm:zod@3`. */
export function packageAtUrl(specifier: string): string | undefined {
  const [, name, rest = ""] = (specifier.includes(":") && REMOTE.exec(specifier)) || [];
  // JSR has no names without a scope, so Hono is `@hono/hono` there.
  return name && name.replace(/^@(.+)\/\1$/, "$1") + rest.replace(/\/(?:\+esm|mod\.ts|index\.ts)$/, "");
}
