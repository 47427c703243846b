import { GitStore } from "../../source/project/git-store.js";
import { commitOf, forkPointOf, requireRepository } from "../../source/project/git.js";
import { Project } from "../../source/project/project.js";
import { defineCommand, LOCATION_FLAGS } from "../define-command.js";
import { deliver, FORMAT_FLAG } from "../output.js";
import { rootOf } from "../target.js";
import { reportChanges } from "./report.js";

export default defineCommand({
  usage: "diff REF [flags]",
  about:
    "Reports changes since a git ref that break clients, in routes, OpenAPI and GraphQL. It needs no constitution.",
  flags: { ...FORMAT_FLAG, root: LOCATION_FLAGS.root },
  operands: 1,
  run(flags, [ref = ""]) {
    const root = rootOf(flags.root);
    requireRepository(root, "diff");
    const before = new Project(root, new GitStore(root, forkPointOf(root, commitOf(root, ref))));
    return deliver(reportChanges(before, new Project(root), ref), flags.format);
  },
});
