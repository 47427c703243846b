import path from "node:path";
import { repositoryOf } from "../../source/project/git.js";
import { nameIn } from "../../source/project/names.js";

/** Code hosts place a finding by its path from the top of the repository, which may lie above the root. */
export function repositoryPaths(root: string): (name: string) => string {
  const prefix = nameIn(repositoryOf(root) ?? root, root) ?? "";
  return (name) => path.posix.join(prefix, name);
}
