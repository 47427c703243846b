import { allTablesOf } from "../../models/database/tables.js";
import { CodeRoute } from "../../models/http/code-route.js";
import { withoutApiPrefix } from "../../models/http/route-globs.js";
import { serverOf } from "../../models/http/server-cache.js";
import { checksOf } from "../../models/policies/purposes.js";
import { Project } from "../../source/project/project.js";
import { sourceAt } from "../../source/project/source.js";
import { ancestorsOf, is } from "../../source/syntax/nodes.js";
import { groupBy } from "../../source/text/groups.js";
import { count, enumerate } from "../../source/text/phrases.js";
import { maskSecrets } from "../../engine/masking.js";
import { fenceFor, printable } from "../report/escaping.js";

const [MOST_CHECKS, MOST_PREFIXES, MOST_MODELS, MOST_COLUMNS, MOST_SAMPLE_LINES] = [25, 40, 60, 25, 30];

/** What a policy can name in a project: its paths, guards and models, with one route to show how they are written. */
export function serverOutlineOf(project: Project): string {
  const { routes } = serverOf(project);
  const checks = checksOf(routes).slice(0, MOST_CHECKS);
  const prefixes = groupBy(routes, ({ method, path, name }) => {
    if (name !== undefined) return `${method} **`;
    const rest = withoutApiPrefix(path);
    return path.slice(0, path.length - rest.length) + rest.split("/", 2).join("/");
  });
  const sections = {
    Routes: Array.from(prefixes, ([prefix, all]) => `- ${prefix}: ${count(all.length, "route")}`).slice(
      0,
      MOST_PREFIXES,
    ),
    "Guards and validators": checks.map(
      ({ name, file = "a package", purpose, routes: passing }) =>
        `- ${name}, a ${purpose} from ${file}, on ${passing.length} of ${count(routes.length, "route")}`,
    ),
    Models: allTablesOf(project)
      .slice(0, MOST_MODELS)
      .map(({ name, columns }) => `- ${name}: ${enumerate(columns, "and", MOST_COLUMNS)}`),
  };
  const listed = Object.entries(sections).flatMap(([title, lines]) =>
    lines.length > 0 ? [`## ${title}`, maskSecrets("server.md", lines.map(printable).join("\n"))] : [],
  );
  return [...listed, ...sampleOf(checks[0]?.routes[0] ?? routes[0], project)].join("\n\n");
}

/** The file is masked whole before its lines are cut. */
function sampleOf(route: CodeRoute | undefined, project: Project): string[] {
  const source = route && sourceAt(project, route.at.file);
  if (!route || !source) return [];
  const { tree, lines, name, text } = source;
  const inner = tree.nodeAt(route.at.range[0]);
  const { range } =
    ancestorsOf(inner).find((node) => is(node, "MethodDefinition") || is(node.parent, "Program", "BlockStatement")) ??
    inner;
  const shown = maskSecrets(name, text)
    .slice(lines.startOf(lines.positionOf(range[0]).line), range[1])
    .split(/\r?\n/);
  const code = shown
    .slice(0, MOST_SAMPLE_LINES)
    .map((line) => printable(line.slice(0, 200)))
    .join("\n");
  const fence = fenceFor(code);
  return [`## A sample route, from ${printable(name)}`, `${fence}\n${code}\n${fence}`];
}
