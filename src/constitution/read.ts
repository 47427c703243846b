import fs from "node:fs";
import path from "node:path";
import { Project } from "../source/project/project.js";
import { decode } from "../source/text/encoding.js";
import { LIMITS } from "../source/text/limits.js";
import { reasonOf } from "../source/text/phrases.js";
import {
  type Constitution,
  type Draft,
  type Fields,
  isPolicy,
  MATCHER_KEYS,
  NARROWING_KEYS,
  type Place,
  POLICY_KEYS,
} from "./article.js";
import { findBase } from "./bases.js";
import { readDocument } from "./document.js";
import { readFrontMatter } from "./front-matter.js";
import { assignIds } from "./ids.js";
import { whyUnreadable } from "./markdown.js";

/** Gives a file's text, or throws. */
type Reader = (file: string) => string;

export const readFromDisk: Reader = (file) => decode(fs.readFileSync(file)).text;

/** Reads as a project has it, which may be git's index. What it lacks is taken from the disk. */
export function readerIn(project: Project): Reader {
  return (file) => {
    const name = [project.targetOf(file), project.nameOf(file)].find((each) => each && project.files.has(each));
    return name ? decode(project.files.read(name)).text : readFromDisk(file);
  };
}

type Identified = Draft & { id: string };

interface Reading {
  constitution: Constitution;
  read: Reader;
  articles: Identified[];
  /** For each file, the IDs that it defines or inherits. */
  ids: Map<string, Set<string>>;
}

/** Reads a constitution and all that it extends. */
export function readConstitution(file: string, read: Reader = readFromDisk): Constitution {
  const constitution: Constitution = {
    file,
    sources: new Map(),
    origins: new Map(),
    articles: [],
    dropped: [],
    problems: [],
    settings: {},
    exclude: [],
    proseSources: [],
    isProse: false,
  };
  const reading: Reading = { constitution, read, articles: [], ids: new Map() };
  include(reading, file, []);
  for (const article of reading.articles) {
    const level = article.fields.level?.value;
    if (level === "off") constitution.dropped.push(article.id);
    else constitution.articles.push({ ...article, level });
  }
  return constitution;
}

/** Reads a text as if it were saved as that file. */
export function readUnsaved(file: string, text: string): Constitution {
  return readConstitution(file, (each) => (each === file ? text : readFromDisk(each)));
}

function include(reading: Reading, file: string, chain: readonly string[], origin?: Place): void {
  const { constitution } = reading;
  const fail = ({ file: at, line }: Place, message: string): void =>
    void constitution.problems.push({ file: at, line, message, blocking: true });
  if (origin && chain.includes(file)) {
    const cycle = [...chain.slice(chain.indexOf(file)), file].map((each) => path.basename(each)).join(" → ");
    return fail(origin, `\`extends\` goes round in a cycle: ${cycle}. Remove one link.`);
  }
  if (constitution.sources.get(file) !== undefined) return;
  if (origin && chain.length > LIMITS.extendsDepth)
    return fail(origin, `\`extends\` goes more than ${LIMITS.extendsDepth} files deep. Name the bases directly.`);
  constitution.sources.set(file, undefined);
  let text: string;
  try {
    text = reading.read(file);
  } catch (error) {
    const reason =
      (error as NodeJS.ErrnoException).code === "ENOENT"
        ? "does not exist. Correct the path"
        : `cannot be read: ${reasonOf(error)}`;
    return fail(
      origin ?? { file, line: 1 },
      `${origin ? path.relative(path.dirname(origin.file), file) : "This file"} ${reason}.`,
    );
  }
  constitution.sources.set(file, text);
  if (origin) constitution.origins.set(file, origin);
  const refusal = whyUnreadable(text);
  if (refusal) return fail({ file, line: refusal.line }, `This constitution was not read. ${refusal.reason}.`);

  const { frontMatter, drafts, problems } = readDocument(text, file);
  const { bases, sources, settings, exclude, problems: frontProblems } = readFrontMatter(frontMatter);
  const inherited = new Set<string>();
  for (const base of bases) {
    const found = findBase(base.value, file);
    if ("problem" in found) {
      fail(base, found.problem);
      continue;
    }
    include(reading, found.file, [...chain, file], base);
    for (const id of reading.ids.get(found.file) ?? []) inherited.add(id);
  }
  const remarks = drafts.flatMap((draft) => draft.remarks ?? []).map((remark) => ({ ...remark, blocking: false }));
  constitution.problems.push(...problems, ...frontProblems, ...remarks);
  if (!origin) constitution.isProse = drafts.length === 0;
  constitution.proseSources.push(...sources);
  if (settings.validators) (constitution.settings.validators ??= []).push(...settings.validators);
  if (settings.routes) constitution.settings.routes = { ...constitution.settings.routes, ...settings.routes };
  constitution.exclude.push(...exclude);
  reading.ids.set(file, new Set([...inherited, ...define(reading, drafts, inherited)]));
}

/** Adds one file's articles, or lets them override those that it inherits. */
function define({ articles, constitution }: Reading, drafts: readonly Draft[], inherited: Set<string>): Set<string> {
  const own = new Set<string>();
  const positions = new Map(articles.map(({ id }, index) => [id, index]));
  for (const [draft, id] of assignIds(drafts, positions.keys())) {
    const position = positions.get(id) ?? -1;
    const earlier = articles[position];
    const place = { file: draft.file, line: draft.fields.id?.line ?? draft.line };
    const states = hasMatcher(draft.fields) || draft.fields.check !== undefined || draft.fields.require !== undefined;
    if (!earlier) {
      positions.set(id, articles.push({ ...draft, id }) - 1);
      if (!states && draft.fields.level?.value === "off") {
        constitution.problems.push({
          ...place,
          message: `No inherited article has the ID ${id}, so nothing is switched off. Correct the ID.`,
          blocking: false,
        });
      }
    } else if (!own.has(id) && (inherited.has(id) || !states)) {
      articles[position] = override(earlier, draft);
    } else {
      const where =
        earlier.file === draft.file ? `line ${earlier.line}` : `${path.basename(earlier.file)}:${earlier.line}`;
      articles.push({
        ...draft,
        id,
        faults: [{ ...place, message: `The article at ${where} has the same ID. Give each its own.`, blocking: true }],
      });
    }
    own.add(id);
  }
  return own;
}

function hasMatcher(fields: Fields): boolean {
  return [...MATCHER_KEYS, "cases" as const].some((key) => fields[key]) || isPolicy(fields);
}

function override(base: Identified, local: Draft): Identified {
  // A new kind of matcher takes the place of the old one, whose options and fix mean nothing to it.
  const isReplaced =
    [...MATCHER_KEYS, "cases" as const].some((key) => local.fields[key] && !base.fields[key]) ||
    (isPolicy(local.fields) && !isPolicy(base.fields)) ||
    (local.fields.use && local.fields.use.value !== base.fields.use?.value);
  const replaced: string[] = isReplaced
    ? [...MATCHER_KEYS, ...POLICY_KEYS, ...NARROWING_KEYS, "options", "fix", "imports", "check"]
    : [];
  const kept = Object.fromEntries(Object.entries(base.fields).filter(([key]) => !replaced.includes(key)));
  return {
    ...local,
    id: base.id,
    name: base.name,
    category: base.category,
    rationale: [base.rationale, local.rationale].filter(Boolean).join("\n\n"),
    fields: { ...kept, ...local.fields },
    faults: [...base.faults, ...local.faults],
  };
}
