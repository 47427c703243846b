import { silencerOf } from "../../src/engine/comments/silencer.js";
import { createRule } from "../../src/engine/create-rule.js";
import { WITH_SCRIPT_GLOB } from "../../src/source/project/names.js";
import { isPast } from "../../src/source/reads/questions.js";
import { enumerate } from "../../src/source/text/phrases.js";

const UNTIL = /\buntil:? +(\d{4}-\d\d?-\d\d?)\b/i;
const DAY_MS = 24 * 60 * 60 * 1000;

export default createRule({
  name: "explained-exceptions",
  description: "comments that silence an article and give no reason, or whose time is up",
  reads: () => true,
  needsSyntax: false,
  defaultScope: WITH_SCRIPT_GLOB,
  ignoresComments: true,
  check({ source, report }) {
    for (const { ids, range, reason } of source.derive(silencerOf)?.exceptions ?? []) {
      const [clause = "", day] = UNTIL.exec(reason) ?? [];
      const start = day === undefined ? Infinity : Date.parse(`${day}T00:00Z`);
      const subject = ids.length > 0 ? enumerate(ids) : "every article";
      if (!/[\p{L}\p{N}]/u.test(reason.replace(clause, "")))
        report({ range }, `This comment silences ${subject}, and gives no reason. Add one after \`--\`.`);
      else if (Number.isNaN(start)) report({ range }, `\`${clause}\` names no day. Write it as \`until 2027-03-01\`.`);
      else if (start < Infinity && isPast(start + DAY_MS))
        report(
          { range },
          `This exception to ${subject} ended on ${day ?? ""}. Mend the code, or agree on a later day.`,
        );
    }
  },
});
