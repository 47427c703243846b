import { blocks } from "../../constitution/article.js";
import { isRecord } from "../../constitution/fields.js";
import type { Source } from "../../source/project/source.js";
import { Refusal } from "../../source/text/refusal.js";
import { excerptOf } from "../check/excerpt.js";
import { listIn } from "../model/answer.js";
import type { ReportedFinding } from "../report/model.js";
import type { Assignment } from "./brief.js";

export interface Claim {
  id: string;
  file: string;
  line: number;
  code: string;
  message: string;
}

/** The findings in a reply. */
export function readReply(reply: string): Claim[] {
  const list = listIn(reply, "findings");
  const claims = list?.map(toClaim);
  if (claims?.every((claim) => claim !== undefined)) return claims;
  throw new Refusal(
    'The review command\'s reply is not `{ "findings": [{ "id", "file", "line", "code", "message" }] }`. Nothing was judged.',
  );
}

function toClaim(value: unknown): Claim | undefined {
  if (!isRecord(value)) return undefined;
  const { id = value.article, file, line, code = value.quote, message = "" } = value;
  const isWhole =
    typeof id === "string" && typeof file === "string" && typeof code === "string" && typeof message === "string";
  return isWhole && Number.isInteger(Number(line))
    ? { id, file: file.replace(/^\.\//, ""), line: Number(line), code, message }
    : undefined;
}

/** A claim as a finding, if it is about a manual article and a file in its scope, and its code really starts on that line. */
export function verify(
  claim: Claim,
  assignments: readonly Assignment[],
  sources: readonly Source[],
): ReportedFinding | undefined {
  const article = assignments.find(({ id, names }) => id === claim.id && names.includes(claim.file));
  const source = sources.find(({ name }) => name === claim.file);
  const words = claim.code.match(/\S+/g);
  if (!article || !source || !words || claim.line < 1 || claim.line > source.lines.count) return undefined;
  const [start, end] = source.lines.rangeOf(claim.line);
  const quoted = new RegExp(words.map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join("\\s+"));
  const match = quoted.exec(source.text.slice(start));
  if (!match || start + match.index >= end) return undefined;
  const range = [start + match.index, start + match.index + match[0].length] as const;
  const message = claim.message || article.name;
  return {
    id: article.id,
    level: article.level,
    blocking: blocks(article.level),
    ...excerptOf(source, range, message),
    modelJudged: true,
  };
}
