import { LINE_BREAK } from "../source/text/lines.js";
import type { Draft, Fault, Problem } from "./article.js";
import { type Mapping, readYaml } from "./block.js";
import { type Entry, readFields } from "./fields.js";
import { plainText, readHeading } from "./heading.js";
import { VALID_ID } from "./ids.js";
import { type Block, readSections, type Section } from "./markdown.js";
import { remarksOn } from "./remarks.js";

/** One Markdown file, before IDs are given and anything is inherited. */
interface Document {
  frontMatter: Entry[];
  drafts: Draft[];
  problems: Problem[];
}

interface Definition {
  block: Block;
  mappings: Mapping[];
  fault?: Fault;
}

const FRONT_MATTER = /^\s*---[ \t]*\n(?=\s*(?:#.*\n\s*)?[\w-]+ *:)([^]*?)\n(?:---|\.\.\.)[ \t]*(?=\n|$)/;
const LEVEL_LINE = /^[\s-]*level *: *["']?(?:L[123]|must|should|may)\b/im;
const MATCHER_LINE = /^(?:pattern|forbid|require|code|selector|use|check|cases):/m;
/** Languages in which an article is being quoted. */
const QUOTING = /^(?:md|markdown|te?xt|plain(?:text)?|diff|example|sample)?$/;

export function readDocument(text: string, file: string): Document {
  const markdown = text.replace(LINE_BREAK, "\n");
  const document: Document = { frontMatter: [], drafts: [], problems: [] };
  const [header = "", yaml] = FRONT_MATTER.exec(markdown) ?? [];
  if (yaml !== undefined) {
    const { mappings, fault } = readYaml(yaml, file, header.slice(0, header.indexOf("---")).split("\n").length + 1);
    document.frontMatter = mappings[0]?.entries ?? [];
    if (fault) document.problems.push({ ...fault, blocking: true });
  }

  const sections = readSections(header.replace(/[^\n]/g, "") + markdown.slice(header.length));
  const definitions = new Map(sections.map((section) => [section, definitionsIn(section, file, document.problems)]));
  let category = "";
  for (const section of foldSubsections(sections, definitions)) {
    if (section.depth === 2) category = plainText(section.heading);
    const drafts = draftsOf(section, definitions.get(section) ?? [], { file, category, problems: document.problems });
    document.drafts.push(...drafts);
    for (const { text: paragraph, line } of section.paragraphs) {
      const place = { file, line };

      document.problems.push(
        ...problemsInProse(paragraph, drafts.length > 0).map((problem) => ({ ...place, ...problem })),
      );
    }
  }
  return document;
}

function definitionsIn(section: Section, file: string, problems: Problem[]): Definition[] {
  return section.blocks.flatMap((block): Definition[] => {
    const isYaml = block.language === "yaml" || block.language === "yml";
    const isLopsided = (block.text.match(/^```/gm)?.length ?? 0) % 2 === 1;
    const swallows = /^(?:```|~~~)ya?ml/im.test(block.text) && (isYaml || !block.closed || isLopsided);
    if (swallows || (!block.closed && /^#{2,3} /m.test(block.text))) {
      const message =
        "This block is not closed, so the text after it is not read. End it with a line of three backticks.";
      problems.push({ file, line: block.line - 1, message, blocking: true });
      return [];
    }
    const hasId = section.depth >= 3 && readHeading(section.heading).id !== undefined;
    const isMeant = MATCHER_LINE.test(block.text) && (hasId || /\bL[123]\b/.test(block.text));
    if (
      !isYaml &&
      isMeant &&
      !QUOTING.test(block.language) &&
      (LEVEL_LINE.test(block.text) || block.language.startsWith("y"))
    ) {
      const message = `This block is marked \`${block.language}\`, so it is not read as an article. Mark it \`yaml\`.`;
      problems.push({ file, line: block.line - 1, message, blocking: !/\bL3\b/.test(block.text) });
    }
    if (!isYaml && (block.language !== "" || !LEVEL_LINE.test(block.text) || /^(?:```|~~~)/m.test(block.text)))
      return [];
    const { articles, fault } = readYaml(block.text, file, block.line);
    if (articles.length > 0) return [{ block, mappings: articles, fault }];
    const isDamaged =
      (hasId && /^leve?l?\W*L|\bL[123]\b/m.test(block.text)) || (fault && (isMeant || LEVEL_LINE.test(block.text)));
    return isDamaged ? [{ block, mappings: [{ entries: [] }], fault }] : [];
  });
}

/** `####` headings are parts of their article, unless each holds an article of its own. */
function foldSubsections(sections: readonly Section[], definitions: Map<Section, Definition[]>): Section[] {
  const families: Section[][] = [];
  for (const section of sections) {
    const family = families.at(-1);
    if (section.depth > 3 && family?.[0]?.depth === 3) family.push(section);
    else families.push([section]);
  }
  return families.flatMap((family) => {
    const [parent] = family;
    const defining = family.filter((section) => definitions.get(section)?.length);
    const [only] = defining;
    if (!parent || !only || defining.length > 1 || (only !== parent && readHeading(only.heading).id)) return family;
    const folded = { ...parent, paragraphs: family.flatMap((section) => section.paragraphs) };
    definitions.set(folded, definitions.get(only) ?? []);
    return [folded];
  });
}

interface Context {
  file: string;
  category: string;
  problems: Problem[];
}

function draftsOf(section: Section, definitions: readonly Definition[], context: Context): Draft[] {
  const { file, problems } = context;
  const [first, ...later] = definitions;
  if (!first) {
    const isTagged = section.depth >= 3 && readHeading(section.heading).level !== undefined;
    return isTagged ? [toDraft({ entries: [] }, section, context, true)] : [];
  }
  // Below a category heading there is no article for a second block to be the rationale of.
  const read = section.depth < 3 ? definitions : [first];
  for (const { block } of section.depth < 3 ? [] : later) {
    const message = "Only an article's first YAML block is read. To enforce this one, give it its own `###` heading.";
    problems.push({ file, line: block.line, message, blocking: false });
  }
  const alone = read.length === 1 && first.mappings.length === 1;
  return read.flatMap(({ mappings, fault }) => {
    const startsBy = (line: number) => (mapping: Mapping) => (mapping.entries[0]?.line ?? 0) <= line;
    const faulty = fault && (mappings.findLast(startsBy(fault.line)) ?? mappings[0]);
    return mappings.map((mapping) => {
      const draft = toDraft(mapping, section, context, alone);
      return fault && mapping === faulty ? { ...draft, faults: [fault] } : draft;
    });
  });
}

/** An article that shares its heading with others takes its name and place from its own keys. */
function toDraft({ entries, label }: Mapping, section: Section, { file, category }: Context, alone: boolean): Draft {
  const heading = readHeading(section.heading);
  const firstKeyLine = entries[0]?.line;
  const place = { file, line: alone ? section.line : (firstKeyLine ?? section.line) };
  const extra = (key: string): string | undefined => {
    const value = entries.find((entry) => entry.key === key)?.value;
    return typeof value === "string" ? value : undefined;
  };
  const labelId = label !== undefined && /\d$/.test(label) && VALID_ID.test(label) ? label : undefined;
  const implied = Object.entries({ id: labelId ?? (alone ? heading.id : undefined), level: heading.level })
    .filter(([key, value]) => value !== undefined && extra(key) === undefined && !entries.some((e) => e.key === key))
    .map(([key, value]) => ({ key, value, ...place }));
  const { fields, faults } = readFields([...entries, ...implied]);
  const ownName = extra("name") ?? extra("title") ?? (labelId ? undefined : label) ?? shorten(extra("statement"));
  const isHeaded = alone && section.depth >= 3;
  return {
    ...place,
    name: (isHeaded ? heading.name : ownName) ?? heading.name,
    category: (isHeaded && category) || (extra("category") ?? category),
    rationale: extra("rationale") ?? section.paragraphs.map(({ text }) => text).join("\n\n"),
    fields,
    faults,
    remarks: remarksOn(entries, fields),
    firstKeyLine,
  };
}

function shorten(sentence: string | undefined): string | undefined {
  return sentence && sentence.length > 80 ? `${sentence.slice(0, 79).replace(/\s+\S*$/, "")}…` : sentence;
}

function problemsInProse(paragraph: string, inArticle: boolean): Pick<Problem, "message" | "blocking">[] {
  if (/\[NEEDS DISCOVERY\b/.test(paragraph.replace(/`[^`]*`/g, ""))) {
    return [
      { message: "[NEEDS DISCOVERY] is not filled in. Write the articles, or remove the marker.", blocking: false },
    ];
  }
  if (!inArticle && LEVEL_LINE.test(paragraph) && MATCHER_LINE.test(paragraph)) {
    const message = "These keys are read as prose. Put them in a fenced `yaml` block.";
    return [{ message, blocking: !/level *: *["']?(?:L3|may)/i.test(paragraph) }];
  }
  return [];
}
