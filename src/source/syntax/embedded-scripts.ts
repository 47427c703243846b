import type { Range } from "../text/lines.js";

const SCRIPT_ELEMENT = /(?<=^[ \t]*)(<script\b(?:[^>"']|"[^"]*"|'[^']*')*(?<!\/)>)([^]*?)<\/script>/gm;

/** A Vue, Svelte, Astro or MDX file as a script: all but its code is blanked, so offsets hold. */
export function scriptIn(name: string, text: string): { name: string; text: string } {
  const kind = /\.(vue|svelte|astro|mdx)$/.exec(name)?.[1];
  if (!kind) return { name, text };
  const ranges =
    kind === "mdx" ? modulesInMdx(text) : [...(kind === "astro" ? frontMatterOf(text) : []), ...scriptElementsIn(text)];
  const blank = (markup: string): string => markup.replace(/[^\r\n]/g, " ");
  let script = "";
  for (const [start, end] of ranges) {
    if (start < script.length) continue;
    // One block must not run on into the next.
    const gap = blank(text.slice(script.length, start));
    script +=
      (script.trim() === "" || script.trimEnd().endsWith(";") ? gap : gap.replace(/ (?=\s*$)/, ";")) +
      text.slice(start, end);
  }
  const lang = kind === "astro" ? "ts" : (/<script\b[^>]*\blang=["'](tsx?)/.exec(text)?.[1] ?? "jsx");
  return { name: `${name}.${lang}`, text: script + blank(text.slice(script.length)) };
}

function scriptElementsIn(text: string): Range[] {
  const holdsData = (tag: string): boolean =>
    /\btype=["'](?!module|(?:text|application)\/(?:java|type)script)/.test(tag);
  return Array.from(text.matchAll(SCRIPT_ELEMENT)).flatMap(({ index, 1: tag = "", 2: code = "" }): Range[] =>
    holdsData(tag) ? [] : [[index + tag.length, index + tag.length + code.length]],
  );
}

function frontMatterOf(text: string): Range[] {
  const [, opening, code = ""] = /^(\s*(?:<!--[^]*?-->\s*)*---)([^]*?\n)[ \t]*---/.exec(text) ?? [];
  return opening === undefined ? [] : [[opening.length, opening.length + code.length]];
}

const MDX_PARTS =
  /^[ \t]*(`{3,}|~{3,})[^]*?(?:^[ \t]*\1[`~]*[ \t]*\r?$|(?![^]))|(?<=(?<![^])|\n[ \t]*\r?\n|^---\r?\n)(import|export) /gm;

/** In MDX, a paragraph that starts with `import` or `export` is code. It runs on past blank lines while a bracket is open. */
function modulesInMdx(text: string): Range[] {
  const ranges: Range[] = [];
  for (const { index: start, 2: keyword } of text.matchAll(MDX_PARTS)) {
    if (!keyword) continue;
    let [depth, isQuoted, end] = [0, false, text.length];
    for (const { index, 0: token } of text.slice(start).matchAll(/[()[\]{}`]|\n[ \t]*\r?\n/g)) {
      if (token === "`") isQuoted = !isQuoted;
      else if (isQuoted) continue;
      else if (token.length === 1) depth += "([{".includes(token) ? 1 : -1;
      else if (depth <= 0) {
        end = start + index;
        break;
      }
    }
    ranges.push([start, end]);
  }
  return ranges;
}
