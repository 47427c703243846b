import { isKey } from "./fields.js";
import { intendedText, kindOfKey, type Kind } from "./scalars.js";

interface Line {
  /** The indentation, list dashes and `key: `. */
  lead: string;
  /** The column of the key, or of the last dash on a line with no key. */
  column: number;
  key: string | undefined;
  value: string;
}

/** Keys below these belong to another format, and only need to be valid YAML. */
const FOREIGN = new Set(["options", "code", "examples", "settings", "constraints", "utils", "is", "imports"]);
const BLOCK_SCALAR = /^[|>][+\-\d]{0,2}(?:\s+#.*)?$/;

/** Rewrites YAML as people type it into YAML that says what they meant. Every key stays on its line. */
export function repairYaml(yaml: string): string {
  const lines = yaml.split("\n");
  const anchors = new Set(Array.from(yaml.matchAll(/[:-] &([\w-]+)(?=\s)/g), (match) => match[1]));
  const parents: { key: string; column: number }[] = [];
  for (let index = 0; index < lines.length; index++) {
    const text = spaceIndent(lines[index] ?? "");
    lines[index] = text;
    const isParent = ({ column }: { column: number }, line: Line): boolean =>
      column < line.column || (line.key === undefined && column === line.column);
    const line = splitLine(text, (dashColumn) => {
      const owner = parents.findLast(({ column }) => column <= dashColumn)?.key ?? "";
      return ["regex", "globs"].includes(kindOfKey(owner)) || owner === "bad" || owner === "good";
    });
    if (!line) continue;
    lines[index] = line.lead + line.value;
    while (parents.some((parent) => !isParent(parent, line))) parents.pop();
    const key = line.key ?? parents.at(-1)?.key ?? "";
    const kind: Kind = parents.some((parent) => FOREIGN.has(parent.key)) ? "other" : kindOfKey(key);
    const end = endOfValue(lines, index, line.column);
    const opensChildren = end > index || /^\s*- /.test(lines[index + 1] ?? "");
    const value = line.value.replace(/^&[\w-]+(?:\s+|$)/, (anchor) =>
      yaml.includes(`*${anchor.slice(1).trim()}`) ? "" : anchor,
    );
    const lead = line.lead + line.value.slice(0, line.value.length - value.length);
    if (value === "" || (value.startsWith("#") && (opensChildren || kind === "other" || kind === "globs"))) {
      if (line.key === undefined) continue;
      if (!isTextBelow(kind, key, lines[index + 1], end > index)) {
        parents.push({ key, column: line.column });
        continue;
      }
    }
    const rest = lines.slice(index + 1, end + 1).map((next) => next.trim());
    const isAlias = value.startsWith("*") && anchors.has(value.slice(1));
    if (!BLOCK_SCALAR.test(value) && !isAlias) {
      const meant = intendedText(key, kind, fold([value, ...rest], kind));
      if (meant !== undefined) {
        lines.fill("", index + 1, end + 1);
        lines[index] = lead + JSON.stringify(meant);
      }
    }
    index = end;
  }
  return lines.join("\n");
}

function spaceIndent(line: string): string {
  return line.replace(/^[ \t\u00a0]+/, (indent) => indent.replaceAll("\t", "  ").replaceAll("\u00a0", " "));
}

function splitLine(text: string, holdsText: (dashColumn: number) => boolean): Line | undefined {
  const [, indent = "", dashes = "", rest = ""] = /^( *)((?:-\s+)*)(.*)$/s.exec(text.trimEnd()) ?? [];
  const opening = indent + dashes;
  const [pair, key = "", space] = /^([A-Za-z_][\w .-]*?) *:(\s*)/.exec(rest) ?? [];
  const isPair = pair !== undefined && (space !== "" || pair === rest || isKey(key.toLowerCase()));
  if (isPair && !(dashes && holdsText(indent.length))) {
    return {
      lead: `${opening}${key}: `,
      column: opening.length,
      key: key.toLowerCase(),
      value: rest.slice(pair.length),
    };
  }
  return dashes ? { lead: opening, column: opening.lastIndexOf("-"), key: undefined, value: rest } : undefined;
}

/** The last line of the value that starts on line `index`: it runs on while lines are indented deeper. */
function endOfValue(lines: readonly string[], index: number, column: number): number {
  let end = index;
  for (let next = index + 1; next < lines.length; next++) {
    const indent = spaceIndent(lines[next] ?? "").search(/\S/);
    if (indent > column || (indent === column && /^\s*[\]}]\s*$/.test(lines[next] ?? ""))) end = next;
    else if (indent >= 0) break;
  }
  return end;
}

/** Whether the value of a bare `key:` is text that starts on the next line. */
function isTextBelow(kind: Kind, key: string, next: string | undefined, indented: boolean): boolean {
  return indented && kind !== "other" && key !== "code" && !/^\s*(?:- |#|$|[\w-]+:\s)/.test(next ?? "");
}

function fold(lines: readonly string[], kind: Kind): string {
  const [first = "", ...rest] = lines;
  if (rest.length === 0) return first;
  const kept = [first, ...rest.filter((line) => !line.startsWith("# "))].filter(Boolean);
  if (kind === "globs") return kept.map((line) => line.replace(/\s#.*/, "").trim()).join(" ");
  // In double quotes, a backslash at the end of a line joins it to the next.
  return kept
    .join("\n")
    .replace(/^"[^]*/, (text) => text.replace(/(?<!\\)\\\n/g, ""))
    .replaceAll("\n", " ");
}
