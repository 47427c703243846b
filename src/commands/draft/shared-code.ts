import { maskSecrets } from "../../engine/masking.js";
import { productScripts, wholeGraph } from "../../source/project/import-graph.js";
import type { Project } from "../../source/project/project.js";
import { roleOf } from "../../source/project/roles.js";
import { readSource, type Source } from "../../source/project/source.js";
import { type Export, exportsOf } from "../../source/syntax/exports.js";
import { is, isFunction } from "../../source/syntax/nodes.js";
import { enumerate } from "../../source/text/phrases.js";
import { printable } from "../report/escaping.js";

/** In characters, for each of the two lists. */
const ROOM = 9000;
const [MOST_NAMESAKES, MOST_EXPORTS, LINE_WIDTH] = [2, 10, 140];

const DECLARED = /^export (?:default )?(?:abstract |async )?(?:function\*? ?|const |class |let )([\w$]+)/gm;

/** The project's own code that a draft may name: what some prose mentions, and the modules that most files import. */
export function sharedCodeFor(project: Project, prose: string): string {
  const graph = project.derive(wholeGraph);
  const modules = productScripts(project)
    .filter((name) => roleOf(name) === "source" && graph.importersOf(name).length > 0)
    .sort((a, b) => graph.importersOf(b).length - graph.importersOf(a).length);
  // A plain word counts only where it is marked as code.
  const mentioned = new Set(
    (prose.match(/`[^`]+`|\b[a-z]+[A-Z]\w*/g) ?? []).flatMap((code) => code.match(/[\w$]{3,}/g) ?? []),
  );
  const homes = new Map(Array.from(mentioned, (word): [string, string[]] => [word, []]));
  for (const name of modules)
    for (const [, word = ""] of readSource(project, name)?.text.matchAll(DECLARED) ?? []) homes.get(word)?.push(name);

  // What many files declare, such as `GET`, is a convention and no helper.
  const named = [...homes].flatMap(([word, files]) =>
    files.length > 2 * MOST_NAMESAKES ? [] : files.slice(0, MOST_NAMESAKES).map((file) => ({ word, file })),
  );
  const sections = {
    "Code that the statements name": fitting(named, ({ word, file }) => {
      const [source, use] = [readSource(project, file), useOf(word, graph.importersOf(file), project)];
      return source?.parses ? `- ${file}#${signatureOf(word, source.derive(exportedBy).get(word), source)}${use}` : "";
    }),
    "Shared modules, and what they export": fitting(
      modules.filter((name) => !name.endsWith("x")),
      (name) => {
        const source = readSource(project, name);
        const exported = source?.parses ? [...source.derive(exportedBy)].filter(([, { typeOnly }]) => !typeOnly) : [];
        const listed = source ? exported.map(([word, entry]) => signatureOf(word, entry, source)) : [];
        return listed.length > 0 ? `- ${name}: ${enumerate(listed, "and", MOST_EXPORTS)}` : "";
      },
    ),
  };
  return Object.entries(sections)
    .flatMap(([title, lines]) => (lines.length > 0 ? [`## ${title}`, lines.map(printable).join("\n")] : []))
    .join("\n\n");
}

/** The lines of the first items, as many as there is room for. */
function fitting<T>(items: readonly T[], lineOf: (item: T) => string): string[] {
  const lines: string[] = [];
  let room = ROOM;
  for (const item of items) {
    const line = lineOf(item);
    if ((room -= line.length) < 0) break;
    if (line !== "") lines.push(line);
  }
  return lines;
}

function exportedBy({ tree }: Source): Map<string, Export> {
  return exportsOf(tree).named;
}

/** A name, with the names of its parameters if it is a function's. No value is shown, so no secret is. */
function signatureOf(name: string, entry: Export | undefined, source: Source): string {
  const node = entry && "node" in entry ? entry.node : undefined;
  const holder = is(node, "Identifier") ? node.parent : node;
  const value = is(holder, "VariableDeclarator") ? holder.init : holder;
  if (!value || !isFunction(value)) return name;
  return `${name}(${value.params.map((each) => /^[\w$.]+/.exec(source.textOf(each))?.[0] ?? "{…}").join(", ")})`;
}

/** One line that shows how a name is used. */
function useOf(word: string, importers: readonly string[], project: Project): string {
  const use = new RegExp(
    String.raw`^(?!\s*(?:import|\/[/*]|\*)).*(?<![\w$.])${word.replaceAll("$", "\\$")}[(.<].*`,
    "m",
  );
  for (const name of importers.filter((each) => roleOf(each) === "source")) {
    const text = readSource(project, name)?.text ?? "";
    const line = use.test(text) ? use.exec(maskSecrets(name, text))?.[0] : undefined;
    if (line) return `, as in: ${line.trim().slice(0, LINE_WIDTH)}`;
  }
  return "";
}
