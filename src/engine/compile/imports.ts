import type { Field } from "../../constitution/article.js";
import { isRecord } from "../../constitution/fields.js";
import { fileNamed } from "../../models/values/code-names.js";
import { faultOfMissing } from "../../models/policies/known-names.js";
import { hasScript } from "../../source/project/names.js";
import type { Project } from "../../source/project/project.js";
import { type Import, importFor } from "../fixes/imports.js";
import { asSuggestion, type Match, type Matcher } from "../matcher.js";
import { ArticleFault } from "./fault.js";
import { identifiersIn } from "../fixes/names.js";

const NAME = /^[A-Za-z_$][\w$]*$/;

/** Reads `{ ShopError: src/errors.ts, z: zod, dayjs: dayjs#default }`. */
export function readImports(field: Field<unknown>, project: Project): Import[] {
  const entries = isRecord(field.value) ? Object.entries(field.value) : [];
  if (entries.length === 0 || entries.some(([local, from]) => !NAME.test(local) || typeof from !== "string"))
    throw new ArticleFault(
      field,
      "`imports` takes a map of names to files or packages, such as `{ ShopError: src/errors.ts }`.",
    );
  return entries.map(([local, written]) => {
    const [from = "", exported = local] = String(written)
      .replace(/^\.\//, "")
      .split(/(?<=.)#/);
    const file = hasScript(from) ? fileNamed(from, project, "") : undefined;
    const fault = hasScript(from)
      ? faultOfMissing(`${from}#${exported === "*" ? "default" : exported}`, project, "ban")
      : undefined;
    if (fault !== undefined) throw new ArticleFault(field, fault);
    return { local, exported, from: file ?? from, isFile: file !== undefined };
  });
}

/** `imports`: each fix brings the names that it uses, and that the file lacks. */
export function importing(matcher: Matcher, imports: readonly Import[]): Matcher {
  return {
    ...matcher,
    find: (source) =>
      matcher.find(source).map((match): Match => {
        const edit = match.fix ?? match.suggestions?.[0];
        if (!edit || !hasScript(source.name) || !source.parses) return match;
        const used = identifiersIn(edit.text);
        const needs = imports.filter(({ local }) => used.has(local)).map((each) => importFor(each, source, edit.range));
        const whole = { ...match, imports: needs.flatMap((need) => need.edit ?? []) };
        return needs.every(({ isSafe }) => isSafe) ? whole : asSuggestion(whole);
      }),
  };
}
