import { expect } from "vitest";
import { article, constitution } from "./articles.js";
import { Workspace } from "./workspace.js";

const MARK = / ?✗/g;
/** Marks a line that is named as not judged. */
const DOUBT = / ?⁇/g;

/** A project with one article. The `✗` marks are taken out of its files. */
export function projectWith(keys, files, options) {
  const level = keys.some((key) => key.startsWith("level:")) ? [] : ["level: L2"];
  const unmarked = Object.entries(files).map(([name, text]) => [name, text.replace(MARK, "").replace(DOUBT, "")]);
  return new Workspace(
    { "CONSTITUTION.md": constitution(article("A", ...level, ...keys)), ...Object.fromEntries(unmarked) },
    options,
  );
}

/** Expects one finding for each `✗` and one warning for each `⁇`, on its line, and no other. Gives their messages. */
export async function expectMarked(keys, files, options) {
  const marked = Object.entries(files).flatMap(([name, text]) =>
    text
      .split("\n")
      .flatMap((line, index) => [
        ...(line.match(MARK) ?? []).map(() => `${name}:${index + 1} SEC-001`),
        ...(line.match(DOUBT) ?? []).map(() => `${name}:${index + 1} unenforced-articles warn`),
      ]),
  );
  // In a repository, starting git would take most of the time.
  const { places, messages } = await projectWith(keys, files, { git: false, ...options }).lint();
  expect(places).toEqual(marked.sort());
  return messages.map(({ message }) => message);
}

/** `expectMarked` for one bundled rule. */
export const checking =
  (rule, ...keys) =>
  (files, options) =>
    expectMarked([`use: ${rule}`, ...keys, ...(options ? [`options: ${JSON.stringify(options)}`] : [])], files);

/** The first file after `--fix` at L1, and the suggestions that remain. */
export async function fixed(keys, files) {
  const workspace = projectWith(["level: L1", ...keys], files, { git: false });
  const { messages } = await workspace.lint({ fix: true });
  const suggestions = messages.flatMap((message) => message.suggestions ?? []).map(({ fix }) => fix.text);
  return { text: workspace.read(Object.keys(files)[0]), suggestions, messages };
}

/** A value that looks generated, built here so that no scanner takes this repository to hold one. */
export const RANDOM = ["h3Jq", "9xW2", "pL7c", "Zt5B", "n8Rd"].join("");
