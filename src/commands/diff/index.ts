import { GitStore } from "../../source/project/git-store.js";
import { requireForkPoint, requireRepository, sparseFilesOf } from "../../source/project/git.js";
import { Project } from "../../source/project/project.js";
import { count } from "../../source/text/phrases.js";
import { defineCommand, LOCATION_FLAGS } from "../define-command.js";
import { deliver, FORMAT_FLAG } from "../output.js";
import { rootOf } from "../target.js";
import { reportChanges } from "./report.js";

export default defineCommand({
  usage: "diff REF [flags]",
  about:
    "Reports changes since a git ref that break clients, in routes, OpenAPI, GraphQL and .proto files. It needs no constitution.",
  flags: { ...FORMAT_FLAG, root: LOCATION_FLAGS.root },
  operands: 1,
  run(flags, [ref = ""]) {
    const root = rootOf(flags.root);
    requireRepository(root, "diff");
    const base = requireForkPoint(root, ref);
    const absent = sparseFilesOf(root);
    const before = new Project(root, new GitStore(root, base, absent));
    const notes = absent.size > 0 ? [`Not compared: ${count(absent.size, "file")} outside this sparse checkout.`] : [];
    const report = reportChanges(before, new Project(root), ref);
    return deliver({ ...report, notes: [...report.notes, ...notes] }, flags.format);
  },
});
