import fs from "node:fs";
import path from "node:path";
import { allTablesOf } from "../src/models/database/tables.js";
import { serverOf } from "../src/models/http/server-cache.js";
import { checksOf } from "../src/models/policies/purposes.js";
import { Project } from "../src/source/project/project.js";
import { groupBy } from "../src/source/text/groups.js";
import { node, once, own, type Run, sideBySide } from "./measure.js";
import { compare, print } from "./rows.js";

const PACKS = "---\nextends: [api, security]\n---\n";

/** Ten policies for any server: its commonest guards and references, with flows and bans that need no name of its own. */
function policiesFor(folder: string): string[] {
  const project = Project.snapshot(folder);
  const guards = checksOf(serverOf(project).routes).map(({ name }) => `routes: "**"\nthrough: ${name}`);
  const columns = [
    ...groupBy(
      allTablesOf(project).flatMap((table) => table.columns),
      String,
    ),
  ]
    .filter(([column]) => column.endsWith("Id"))
    .sort((a, b) => b[1].length - a[1].length)
    .map(([column]) => `queries: { having: ${column} }\nwhere: ${column}`);
  return [
    ...guards.slice(0, 3),
    ...columns.slice(0, 2),
    "flow: { from: request, to: sql }",
    "flow: { from: request, to: shell }",
    "routes: GET /**\nnever: shell",
    "routes: DELETE /**\nnever: http",
    "selector: WhileStatement\nnever: database",
  ];
}

/** The packs with ten policies beside them, to the packs alone. */
export function benchPolicies(cwd: string, files: readonly string[], rounds: number): void {
  const articles = policiesFor(cwd).map(
    (keys, index) => `### Policy ${index}\n\n\`\`\`yaml\nlevel: L2\n${keys}\n\`\`\`\n`,
  );
  const bothWays = (args: readonly string[], prepare: (warmUp: Run) => void): Record<"packs" | "policies", Run> => {
    const runWith = (text: string): Run => {
      const before = (): void => {
        fs.writeFileSync(path.join(cwd, "CONSTITUTION.md"), text);
        prepare(node(cwd, own("src/bin.js"), "check"));
      };
      return { ...node(cwd, own("src/bin.js"), "check", ...args), before };
    };
    return { packs: runWith(PACKS), policies: runWith([PACKS, ...articles].join("\n")) };
  };
  const forget = (): void => fs.rmSync(path.join(cwd, ".git/constitution-cache"), { recursive: true, force: true });
  const cold = sideBySide(bothWays([], forget), rounds);
  compare(`check with ${articles.length} policies, first run, to the packs alone`, cold.policies, cold.packs, 1.2);
  print("Memory of that run", "", cold.policies.megabytes, " MB", 500);
  const warm = sideBySide(bothWays([], once), rounds);
  compare("The same again", warm.policies, warm.packs, 1.2);
  for (const file of files) {
    const edit = (): void => fs.appendFileSync(path.join(cwd, file), `void ${Date.now()};\n`);
    const edited = sideBySide(bothWays([file], edit), rounds);
    compare(`The same for an edited ${file}`, edited.policies, edited.packs, 1.2);
  }
}
