import fs from "node:fs";
import path from "node:path";
import { readDocument } from "../../constitution/document.js";
import { locate } from "../../constitution/locate.js";
import { readConstitution, readFromDisk } from "../../constitution/read.js";
import { readStatements } from "../../constitution/statements/read-statements.js";
import { writeWhole } from "../../source/project/write.js";
import { decode, encode } from "../../source/text/encoding.js";
import { Refusal } from "../../source/text/refusal.js";

/** The prose that already has the constitution's name, to which articles are added. It refuses to replace any other constitution. */
export function proseToKeep(root: string): { file: string; text: string } | undefined {
  const existing = locate({ from: root, root })?.file;
  if (existing === undefined) return undefined;
  const [text, { isProse, problems }] = [readFromDisk(existing), readConstitution(existing)];
  const isOnlyProse = isProse && readStatements(text).length > 0;
  // Prose in another folder, as Spec Kit keeps it, stays beside ours as a source.
  if (existing.includes(".specify") || (isOnlyProse && path.dirname(existing) !== root)) return undefined;
  const isBegun = readDocument(text, existing).frontMatter.some(({ key }) =>
    /^(?:extends|sources|exclude|settings)$/.test(key),
  );
  if (isOnlyProse && !isBegun && !problems.some(({ blocking }) => blocking)) return { file: existing, text };
  const more = isOnlyProse ? " To add articles for its statements, run `constitution draft --write`." : "";
  throw new Refusal(
    `${path.relative(process.cwd(), existing)} exists already. To see what would be written in its place, add --dry-run.${more}`,
  );
}

/** Replaces a file that held `before`, in one step and in the encoding that it has. */
export function rewrite(file: string, before: string, text: string): void {
  const [old, name] = [fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0), path.basename(file)];
  const decoded = decode(old);
  if (decoded.text !== before)
    throw new Refusal(`${name} changed during the run, so nothing was written. Run it again.`);
  const bytes = encode({ ...decoded, text });
  if (decode(bytes).text !== text || !encode(decoded).equals(old))
    throw new Refusal(`The encoding of ${name} cannot hold the articles, so nothing was written. Save it as UTF-8.`);
  writeWhole(file, bytes);
}
