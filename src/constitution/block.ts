import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseAllDocuments } from "yaml";
import { LIMITS } from "../source/text/limits.js";
import { reasonOf } from "../source/text/phrases.js";
import type { Fault } from "./article.js";
import { type Entry, intendedKey, isKey, isRecord, readLevel } from "./fields.js";
import { repairYaml } from "./lenient-yaml.js";

/** The keys of one mapping. `label` is the key that the mapping stands under, if any. */
export interface Mapping {
  entries: Entry[];
  label?: string;
}

interface Reading {
  /** The top-level mappings. */
  mappings: Mapping[];
  /** The mappings, at any depth, that define an article. */
  articles: Mapping[];
  fault?: Fault;
}

/** Reads the YAML that starts on `firstLine` of `file`. */
export function readYaml(yaml: string, file: string, firstLine: number): Reading {
  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => firstLine + lineCounter.linePos(offset).line - 1;
  const reading: Reading = { mappings: [], articles: [] };
  const fail = (line: number, reason: string): void => {
    reading.fault ??= { file, line, message: `The YAML cannot be read: ${reason}. Check the quotes and indentation.` };
  };

  const visit = (node: unknown, document: Document, depth: number, label?: string): void => {
    if (isSeq(node)) for (const item of node.items) visit(item, document, depth + 1);
    if (!isMap(node)) return;
    const pairs = node.items.flatMap(({ key, value }) => (isScalar(key) ? [{ key, value }] : []));
    const entries = pairs.flatMap(({ key, value }): Entry[] => {
      const line = lineAt(key.range?.[0]);
      const plain: unknown = isNode(value) ? value.toJS(document, { maxAliasCount: LIMITS.yamlAliases }) : null;
      if (String(key.value) !== "<<") return [{ key: String(key.value).toLowerCase(), value: plain, file, line }];
      const merged = Object.entries(isRecord(plain) ? plain : {}).filter(([name]) => !node.has(name));
      return merged.map(([name, inherited]) => ({ key: name, value: inherited, file, line }));
    });
    if (depth === 0) reading.mappings.push({ entries });
    const before = reading.articles.length;
    for (const { key, value } of pairs) {
      if (!isKey(String(key.value).toLowerCase()) || listsArticles(value))
        visit(value, document, depth + 1, String(key.value));
    }
    const isOwn = depth === 0 ? definesArticle(entries) : statesLevelAndSubject(entries);
    if (isOwn && (reading.articles.length === before || statesLevelAndSubject(entries))) {
      reading.articles.splice(before, Infinity, ...splitAtRepeats(entries).map((run) => ({ entries: run, label })));
    } else if (reading.articles.length === before && label === undefined && depth <= 2 && definesArticle(entries)) {
      reading.articles.push({ entries });
    }
  };

  try {
    const options = { lineCounter, uniqueKeys: false, prettyErrors: false, logLevel: "silent" } as const;
    for (const document of parseAllDocuments(repairYaml(yaml), options)) {
      const [error] = document.errors;
      if (error) fail(lineAt(error.pos[0]), error.message);
      visit(document.contents, document, 0);
    }
  } catch (error) {
    const message = `Its aliases expand to more than ${LIMITS.yamlAliases} values. Write them out.`;
    if (reasonOf(error).includes("alias count")) reading.fault ??= { file, line: firstLine, message };
    fail(firstLine, reasonOf(error));
  }
  return reading;
}

const SUBJECTS = new Set([
  "pattern",
  "forbid",
  "require",
  "code",
  "selector",
  "use",
  "check",
  "statement",
  "through",
  "cases",
]);

/** Under any key, even `cases`, mappings that have levels of their own are articles. */
function listsArticles(node: unknown): boolean {
  return isSeq(node) && node.items.some((item) => isMap(item) && item.has("level"));
}

function keysOf(entries: readonly Entry[]): string[] {
  return entries.map(({ key }) => (isKey(key) ? key : (intendedKey(key) ?? key)));
}

function statesLevelAndSubject(entries: readonly Entry[]): boolean {
  const keys = keysOf(entries);
  const level = entries[keys.indexOf("level")];
  const isTagged = typeof level?.value === "string" && /^l[123]$/i.test(level.value);
  return level !== undefined && (isTagged || keys.some((key) => SUBJECTS.has(key)));
}

/** Tells an article, even a faulty one, from a sample of configuration such as `level: debug` or `code: 404`. */
function definesArticle(entries: readonly Entry[]): boolean {
  const keys = keysOf(entries);
  const level = entries[keys.indexOf("level")];
  if (level) {
    const isNamed = typeof level.value === "string" && readLevel(level.value) !== undefined;
    return isNamed || keys.some((key) => SUBJECTS.has(key) || key === "scope" || key === "id");
  }
  const isErrorCode = ({ key, value }: Entry): boolean =>
    key === "code" && typeof value !== "object" && /^[\w.-]+$/.test(JSON.stringify(value).replaceAll('"', ""));
  const known = keys.filter((key) => isKey(key) || key === "statement").length;
  const hasSubject = entries.some((entry) => SUBJECTS.has(entry.key) && !isErrorCode(entry));
  return hasSubject
    ? known * 2 >= keys.length
    : keys.includes("id") && keys.length > 1 && entries.every(({ key }) => isKey(key));
}

/** Several articles written one after another: each starts where the opening key comes again. */
function splitAtRepeats(entries: readonly Entry[]): Entry[][] {
  if (entries.filter(({ key }) => key === "level").length < 2) return [[...entries]];
  const runs: Entry[][] = [];
  for (const entry of entries) {
    const run = runs.at(-1);
    const repeats = run?.some(({ key }) => key === entry.key) && ["level", entries[0]?.key].includes(entry.key);
    if (run && !repeats) run.push(entry);
    else runs.push([entry]);
  }
  const isWhole = runs.every((run) => run.some(({ key }) => key !== "level"));
  return isWhole ? runs : [[...entries]];
}
