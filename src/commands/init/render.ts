import { stringify } from "yaml";
import { isRecord } from "../../constitution/fields.js";
import { fenceFor, markdownCode, printable } from "../report/escaping.js";
import type { ReportedFinding } from "../report/model.js";
import type { Conflict } from "./judge.js";
import { CATEGORIES, type Example } from "./measure-habit.js";
import { FILE_NAME } from "./trial.js";
import { readDocument } from "../../constitution/document.js";
import { breaksIn } from "../../constitution/markdown.js";
import { lineBreakOf, Lines } from "../../source/text/lines.js";

/** An article as it will be written. One that adjusts a pack's article has that one's ID. */
export interface Written {
  id: string;
  category: string;
  name: string;
  keys: Record<string, unknown>;
  /** Sentences. */
  prose: string[];
}

interface Plan {
  profile: string;
  frontMatter: Record<string, unknown>;
  articles: Written[];
  conflicts: Conflict[];
  singleQuote: boolean;
  /** What the file holds already. */
  prose?: string | undefined;
}

const WIDTH = 120;
const LEVELS =
  "L1 blocks and is fixed by `--fix`, L2 blocks, and L3 advises. These articles were drawn from the code: keep the ones that you mean. Their counts are from the day that they were written.";

export function render({ profile, frontMatter, articles, conflicts, singleQuote, prose }: Plan): string {
  const sections = CATEGORIES.flatMap((category) => {
    const own = articles.filter((article) => article.category === category);
    return own.length > 0
      ? [
          `## ${category}`,
          ...own.map(({ id, keys, ...rest }) => articleText({ ...rest, keys: { id, ...keys } }, singleQuote)),
        ]
      : [];
  });
  const split = [
    "The code is split on these, so nothing about them blocks.",
    conflicts.map((each) => wrap(`- ${describeConflict(each)}`, "  ")).join("\n"),
  ].join("\n\n");
  const head = yaml(frontMatter, singleQuote);
  if (prose !== undefined) {
    // The file is its own source, so whatever is added outside an article would read as the team's statement.
    const notes = [wrap(`${profile} ${LEVELS}`), ...(conflicts.length > 0 ? [split] : [])].join("\n\n");
    return below(prose, head, [`<!-- ${notes.replaceAll("-->", "->")} -->`, ...sections].join("\n\n"));
  }
  const parts = [
    ...(head ? [`---\n${head}---`] : []),
    "# Constitution",
    // In plain prose, "Tests: Vitest" would read as a demand.
    wrap(`<!-- ${profile} -->`),
    wrap(LEVELS),
    ...sections,
    ...(conflicts.length > 0 ? ["## Conflicts", split] : []),
  ];
  return `${parts.join("\n\n")}\n`;
}

/** Some prose as it is, with more keys in its front matter and articles after it. */
function below(prose: string, keys: string, articles: string): string {
  const inStyle = (text: string): string => text.replaceAll("\n", lineBreakOf(prose));
  const [first] = readDocument(prose, "").frontMatter;
  const at = first ? new Lines(prose).startOf(first.line) : 0;
  const head = first ? keys : `---\n${keys}---\n\n`;
  const moved = articles.replace(new RegExp(`(?<=\`${FILE_NAME}:)\\d+`, "gi"), (line) =>
    String(Number(line) + breaksIn(head)),
  );
  return (
    prose.slice(0, at) + inStyle(head) + prose.slice(at) + inStyle(`${/[\r\n]$/.test(prose) ? "" : "\n"}\n${moved}\n`)
  );
}

export function articleText(
  { name, keys, prose }: Pick<Written, "name" | "keys" | "prose">,
  singleQuote = false,
): string {
  const block = yaml(keys, singleQuote);
  const fence = fenceFor(block);
  return [`### ${heading(name)}`, `${fence}yaml\n${block}${fence}`, wrap(prose.join(" "))].filter(Boolean).join("\n\n");
}

export function describeConflict({ topic, sides: [first, second], isPublic }: Conflict): string {
  const side = ({ label, examples }: typeof first): string =>
    `${label.includes("*") ? markdownCode(label) : label} in ${examples.length} files (${cite(examples.slice(0, 1))})`;
  const advice = isPublic
    ? "Clients depend on both, so choose one for what is new."
    : first.examples.length > second.examples.length
      ? "Settle on the first, which takes fewer changes."
      : "They are even, so settle on the first unless you prefer the other.";
  return `${topic}: ${side(first)}, against ${side(second)}. ${advice}`;
}

export function heldBack(level: string, findings: readonly ReportedFinding[]): string {
  const lack = findings.find(({ file }) => file === FILE_NAME);
  if (lack) return `The project breaks it: ${quote(lack)} Raise it to ${level} once that is mended.`;
  const places =
    findings.length === 1
      ? `at ${cite(findings)}`
      : `in ${findings.length} places, such as ${cite(findings.slice(0, 2))}`;
  return `The code breaks it ${places}. Raise it to ${level} once that is mended, or excluded if it is meant.`;
}

/** As code, since a message may hold the project's own text. */
export function quote({ message }: ReportedFinding): string {
  return markdownCode(message.replaceAll("`", ""));
}

export function cite(examples: readonly Example[]): string {
  return [...new Set(examples.map(({ file, line }) => markdownCode(`${file}:${line}`)))].join(", ");
}

/** Globs in a heading would turn into emphasis. */
export function heading(name: string): string {
  return printable(name).replace(/`[^`]*`|\S*[*_<]\S*/g, (word) => (word.startsWith("`") ? word : markdownCode(word)));
}

/** One line per key, which keeps an article short enough to take in at a glance. */
export function yaml(keys: Record<string, unknown>, singleQuote = false): string {
  const line = (value: unknown): string =>
    stringify(value, {
      collectionStyle: "flow",
      lineWidth: 0,
      blockQuote: false,
      singleQuote: singleQuote || null,
      doubleQuotedAsJSON: true,
      ...(JSON.stringify(value).includes("\\n") && { defaultStringType: "QUOTE_DOUBLE", defaultKeyType: "PLAIN" }),
    })
      .trim()
      // The space inside a list's brackets goes, and that inside a text stays.
      .replace(/"(?:[^"\\]|\\.)*"|'[^']*'|(?<=^|: )\[ | \](?=$|[ ,])/g, (token) =>
        typeof value === "string" ? token : token.trim(),
      );
  return Object.entries(keys)
    .map(([key, value]) =>
      key === "enforces" && Array.isArray(value)
        ? `${key}:\n${value.map((item) => `  - ${line(item)}\n`).join("")}`
        : key === "examples" && isRecord(value)
          ? `${key}:\n${Object.entries(value)
              .map(
                ([kind, list]) =>
                  `  ${kind}:\n${[list]
                    .flat()
                    .map((item) => `    - ${JSON.stringify(item)}\n`)
                    .join("")}`,
              )
              .join("")}`
          : `${key}: ${line(value)}\n`,
    )
    .join("");
}

function wrap(text: string, indent = ""): string {
  const lines: string[] = [];
  for (const word of text.match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const last = lines.at(-1);
    // A line that starts with a mark would start a list or a heading.
    if (last !== undefined && (last.length + word.length < WIDTH || /^(?:[-+*#>]|\d+[.)])/.test(word)))
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(last === undefined ? word : indent + word);
  }
  return lines.join("\n");
}
