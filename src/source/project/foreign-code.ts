import { spansOfText } from "../syntax/spans.js";
import { LINE_BREAK } from "../text/lines.js";
import { type Filter, toMatcher } from "./globs.js";
import { foldersAbove, joinName } from "./names.js";
import { Project } from "./project.js";
import { fitsRole } from "./roles.js";
import { readSource, Source } from "./source.js";

const GENERATED_NOTICE =
  /@generated\b|\bgenerated\b[^]{0,200}?\bdo not (?:edit|modify)|\bdo not (?:edit|modify)\b[^]{0,200}?\bgenerated\b/i;
const HEADER_LENGTH = 1000;

/** People break lines long before this. */
const MINIFIED_LINE = 500;

/** Whether a file is minified, vendored or generated, so that its faults are not mended where it lies. */
export function isForeign({ project, name, text }: Source): boolean {
  if (isVendored(project, name)) return true;
  return (
    attributeOf(project, name, "linguist-generated") ??
    (isMinified(name, text) || saysItIsGenerated(name, text.slice(0, HEADER_LENGTH)))
  );
}

export function isVendored(project: Project, name: string): boolean {
  return attributeOf(project, name, "linguist-vendored") ?? fitsRole(name, "vendored");
}

function isMinified(name: string, text: string): boolean {
  if (/[.-]min\.(?:[cm]?js|css)$/.test(name)) return true;
  if (!/\.[cm]?js$/.test(name) || text.length < MINIFIED_LINE * 2) return false;
  // An inlined image makes a long line too, but not one of statements.
  const dense = text
    .split("\n")
    .filter((line) => line.length > MINIFIED_LINE && /[;}][a-z]\w*[(=.].*[;}][a-z]/i.test(line.slice(0, 4000)));
  return dense.join("").length > text.length / 2;
}

/** Only the comments that open a file count: a generator holds the same words in its code. */
function saysItIsGenerated(name: string, header: string): boolean {
  if (!GENERATED_NOTICE.test(header)) return false;
  let end = /^#!.*/.exec(header)?.[0].length ?? 0;
  for (const { range } of spansOfText(name, header).comments)
    if (header.slice(end, range[0]).trim() === "") end = range[1];
  return GENERATED_NOTICE.test(header.slice(0, end));
}

/** A flag in `.gitattributes`. The last line of the nearest file that mentions it decides. */
function attributeOf(project: Project, name: string, attribute: string): boolean | undefined {
  for (const folder of foldersAbove(name)) {
    const file = joinName(folder, ".gitattributes");
    const lines = project.files.has(file) ? project.deriveFrom(file, attributesIn) : [];
    const relative = folder === "" ? name : name.slice(folder.length + 1);
    const line = lines.findLast((each) => each.attribute === attribute && each.matches(relative));
    if (line) return line.isSet;
  }
  return undefined;
}

function attributesIn(project: Project, file: string): { matches: Filter; attribute: string; isSet: boolean }[] {
  return (readSource(project, file)?.text ?? "").split(LINE_BREAK).flatMap((line) => {
    const [pattern = "", ...settings] = line.trim().split(/\s+/);
    return settings.flatMap((setting) => {
      const [, unset, attribute, value] = /^([-!]?)(linguist-\w+)(?:=(.*))?$/.exec(setting) ?? [];
      if (!attribute || pattern.startsWith("#")) return [];
      const matcher = toMatcher(pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`);
      return [{ matches: (name: string) => matcher.match(name), attribute, isSet: !unset && value !== "false" }];
    });
  });
}
