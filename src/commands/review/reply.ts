import { blocks } from "../../constitution/article.js";
import { isRecord } from "../../constitution/fields.js";
import type { Range } from "../../source/text/lines.js";
import type { Material } from "./material.js";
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

/** A claim as a finding, if its code really starts on that line, or was removed from there. */
export function verify(claim: Claim, article: Assignment, { source, removed }: Material): ReportedFinding | undefined {
  const words = claim.code.match(/\S+/g);
  if (!words || claim.line < 1 || claim.line > source.lines.count) return undefined;
  const [start, end] = source.lines.rangeOf(claim.line);
  const quoted = new RegExp(words.map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join("\\s+"));
  const match = quoted.exec(source.text.slice(start));
  const isThere = match && start + match.index < end;
  if (!isThere && !quoted.test(removed.flatMap(({ line, text }) => (line === claim.line ? text : [])).join("\n")))
    return undefined;
  const range: Range = isThere ? [start + match.index, start + match.index + match[0].length] : [start, start];
  const message = claim.message || article.name;
  return {
    id: article.id,
    level: article.level,
    blocking: blocks(article.level),
    ...excerptOf(source, range, message),
    modelJudged: true,
  };
}
