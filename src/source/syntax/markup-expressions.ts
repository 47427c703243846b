import type { Range } from "../text/lines.js";

/** Scripts, styles and comments hold no markup. */
const NOT_MARKUP = /<!--[^]*?-->|^[ \t]*<(script|style)\b[^]*?<\/\1>/gm;

const VUE_EXPRESSION = /\{\{([^]*?)\}\}|(?<=\s)(v-[^\s=>]+|[:@#][^\s=>]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/dg;
/** What Vue does not compile: the blocks beside the template, and an element with `v-pre`. */
const VUE_TEXT = /^[^]*?(?=<template\b)|(?<=<\/template>)(?![^]*<\/template>)[^]+|<([\w-]+)[^<>]*\sv-pre\b[^]*?<\/\1>/g;
const VUE_DIALECT = /^<template\b[^>]*\slang=["']?(?!html)\w[^>]*>/m;
/** What stands before the expression in `v-for="(boat, index) in boats"`. */
const VUE_LOOP = /^[^]*?\s(?:in|of)\s/;

/** What stands before the expression in one of Svelte's blocks or tags, and what after it. */
const SVELTE_OPENING = /^\s*(?:#(?:if|each|await|key)|:else if|@(?:html|render|attach)|@const [^=]*=|\.\.\.)/;
const SVELTE_CLOSING = /\s(?:as\s(?![^]*\sas\s)|(?:then|catch)\b(?!\s*\())[^]*$/;

export function hasMarkup(name: string): boolean {
  return name.endsWith(".vue") || name.endsWith(".svelte");
}

/** Where the markup of a Vue or Svelte file holds code: in attributes, blocks and text. */
export function expressionsInMarkup(name: string, text: string): Range[] {
  const blank = (skipped: string): string => " ".repeat(skipped.length);
  const markup = text.replace(NOT_MARKUP, blank);
  const ranges = name.endsWith(".vue") ? inVue(markup.replace(VUE_TEXT, blank)) : inSvelte(markup);
  return ranges.filter((range) => text.slice(...range).trim() !== "");
}

/** The tag that opens a template in another language, such as Pug. */
export function foreignTemplateIn(text: string): Range | undefined {
  const tag = VUE_DIALECT.exec(text);
  return tag ? [tag.index, tag.index + tag[0].length] : undefined;
}

function inVue(markup: string): Range[] {
  return Array.from(markup.matchAll(VUE_EXPRESSION)).flatMap(({ indices, 2: directive = "" }): Range[] => {
    const [start = 0, end = 0] = indices?.[1] ?? indices?.[3] ?? indices?.[4] ?? indices?.[5] ?? [];
    const skipped = directive === "v-for" ? (VUE_LOOP.exec(markup.slice(start, end))?.[0].length ?? 0) : 0;
    // A slot declares names, and runs only their defaults.
    return /^(?:v-slot|#)/.test(directive) && !markup.slice(start, end).includes("=") ? [] : [[start + skipped, end]];
  });
}

function inSvelte(markup: string): Range[] {
  const ranges: Range[] = [];
  for (let start = markup.indexOf("{") + 1; start > 0;) {
    const end = endOfBraces(markup, start);
    const inner = markup.slice(start, end);
    const opening = SVELTE_OPENING.exec(inner)?.[0] ?? "";
    const closing = /#each|#await/.test(opening) ? (SVELTE_CLOSING.exec(inner)?.[0] ?? "") : "";
    if (opening !== "" || !/^\s*(?:[#:@]|\/\w+\s*$)/.test(inner))
      ranges.push([start + opening.length, end - closing.length]);
    start = markup.indexOf("{", end) + 1;
  }
  return ranges;
}

/** The offset of the brace that closes the one before `start`. Those in strings and comments do not count. */
function endOfBraces(text: string, start: number): number {
  const tokens = /(["'])(?:(?!\1)[^\\\n]|\\.)*\1|\/\*[^]*?\*\/|\s\/\/.*|[{}]/g;
  tokens.lastIndex = start;
  for (let [depth, token] = [1, tokens.exec(text)]; token; token = tokens.exec(text)) {
    if (token[0] === "{") depth++;
    if (token[0] === "}" && --depth === 0) return token.index;
  }
  return text.length;
}
