import { wholeGraph } from "../../source/project/import-graph.js";
import { hasScript, isScript } from "../../source/project/names.js";
import { packageNameOf, packagesAbove } from "../../source/project/packages.js";
import { resolveImport } from "../../source/project/resolve.js";
import { mayBeClassicScript } from "../../source/project/runtime.js";
import { readSource, type Source } from "../../source/project/source.js";
import { textOf } from "../../source/syntax/exports.js";
import { importsOf } from "../../source/syntax/imports.js";
import { type Call, type Identifier, is, type Node, type Of, wrapped } from "../../source/syntax/nodes.js";
import { assignmentsTo, bindingOf, referencesOf } from "../../source/syntax/scope.js";
import { words } from "../../source/text/phrases.js";
import { libraryOf } from "./database.js";
import { valueOf } from "./evaluate.js";
import { Frame } from "./frame.js";
import { isHttpCall } from "./roles.js";
import { namesOf } from "./value.js";

/** Packages and scopes whose clients present a credential to a service, which refuses a missing one. */
const CLIENTS = words(`
  @anthropic-ai @aws-sdk @octokit @sendgrid @slack/web-api aws-sdk ioredis nodemailer octokit openai postmark redis resend
  stripe twilio`);

/** What makes such a client or gives it its key. Its other methods may check a signature with what they are given. */
const SETS_UP = /^(?:[A-Z]\w*|default|create(?:Client|Connection|Pool|Transport)|setApiKey)?$/;

/** Variables and imports that a value may pass through. */
const MAX_STEPS = 8;

/**
 * Whether every use of a value is in sight, and sends it to another service: in an HTTP request, or through a known client.
 * One that is compared, checks a signature, or goes anywhere else, is not.
 */
export function isOnlySent(expression: Node, source: Source, steps = 0): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (!parent || steps > MAX_STEPS) return false;
  if (is(parent, "Property") && parent.value === node && is(parent.parent, "ObjectExpression"))
    return isOnlySent(parent.parent, source, steps);
  const isJoined = is(parent, "BinaryExpression") && parent.operator === "+";
  if (isJoined || is(parent, "TemplateLiteral")) return isOnlySent(parent, source, steps);
  if (is(parent, "CallExpression", "NewExpression")) return parent.callee !== node && sends(parent, source);
  if (!is(parent, "VariableDeclarator") || !is(parent.id, "Identifier")) return false;
  // A narrower type would not take the value once it is any string.
  if (steps > 0 && parent.id.typeAnnotation) return false;

  const statement = parent.parent.parent;
  return (
    !(is(statement, "Program") && mayBeClassicScript(source)) &&
    usesOnlySend(parent.id, source, steps + 1) &&
    (!is(statement, "ExportNamedDeclaration") || importersOnlySend(parent.id.name, source, steps + 1))
  );
}

function sends(node: Call, source: Source): boolean {
  const frame = Frame.of(source);
  const callee = valueOf(node.callee, frame);
  if (callee.kind !== "external") return false;
  const name = packageNameOf(callee.origin);
  const isClient = libraryOf(callee)?.signsIn === true || CLIENTS.has(name) || CLIENTS.has(name.replace(/\/.*/, ""));
  const isMade = callee.steps.some((step) => !("name" in step));
  const isSetUp = !isMade && SETS_UP.test(namesOf(callee).at(-1) ?? "") && !/webhook|auth/i.test(callee.origin);
  return (isClient && isSetUp) || isHttpCall({ node, frame });
}

function usesOnlySend(declared: Identifier, source: Source, steps: number): boolean {
  const binding = bindingOf(declared);
  return (
    binding !== undefined &&
    assignmentsTo(binding).length === 0 &&
    referencesOf(binding).every((use) => isOnlySent(use, source, steps))
  );
}

/** A file that holds the name and does not import it may reach it in a way that is not followed. */
function importersOnlySend(name: string, source: Source, steps: number): boolean {
  const { project } = source;
  if (isPublished(source)) return false;
  const importers = new Set(project.derive(wholeGraph).importersOf(source.name));
  const mention = new RegExp(String.raw`(?<![\w$])${name.replaceAll("$", "\\$")}(?![\w$])`);
  return project.files.names().every((file) => {
    const other = file !== source.name && hasScript(file) ? readSource(project, file) : undefined;
    if (!other || !(importers.has(file) || mention.test(other.text))) return true;
    if (!importers.has(file) || !isScript(file) || !other.parses) return false;
    return importsOf(other.tree)
      .filter(({ specifier }) => resolveImport(project, file, specifier).name === source.name)
      .every(({ node }) => is(node.parent, "ImportDeclaration") && importOnlySends(node.parent, name, other, steps));
  });
}

function importOnlySends(
  { specifiers }: Of<"ImportDeclaration">,
  name: string,
  source: Source,
  steps: number,
): boolean {
  return specifiers.every((each) =>
    is(each, "ImportSpecifier")
      ? textOf(each.imported) !== name || usesOnlySend(each.local, source, steps)
      : is(each, "ImportDefaultSpecifier"),
  );
}

/** What a package exports has users outside the project. */
function isPublished({ project, name }: Source): boolean {
  const { manifest } = packagesAbove(project, name)[0] ?? {};
  return manifest?.exports !== undefined && !manifest.private;
}
