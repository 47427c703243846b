import { isScript, isTypeScript } from "../source/project/names.js";
import type { Project } from "../source/project/project.js";
import { resolveImport } from "../source/project/resolve.js";
import { readSource, type Source } from "../source/project/source.js";
import { summary } from "../source/project/summaries.js";
import { compilerOptionsFor } from "../source/project/tsconfig.js";
import { type Export, isType, textOf } from "../source/syntax/exports.js";
import { mayBeUsedByJsx } from "../source/syntax/imports.js";
import { ancestorsOf, enclosing, FUNCTIONS, type Identifier, is, type Node } from "../source/syntax/nodes.js";
import { bindingOf, usesOf } from "../source/syntax/scope.js";
import { isStrictByDefault } from "./dependencies.js";
import { exportsIn } from "./values/modules.js";

/** TypeScript's import elision: whether the compiler drops the statement that holds `specifier`, which leads to `target`. */
export function isElided(specifier: Node, source: Source, target: string): boolean {
  const { project, name } = source;
  const statement = enclosing(specifier, "TSImportEqualsDeclaration") ?? specifier.parent;
  if (/\.d\.[cm]?ts$/.test(name) || isInType(specifier) || isMarkedType(statement)) return true;
  if ((isScript(name) && !isTypeScript(name)) || compilerOptionsFor(project, name).verbatimModuleSyntax) return false;
  if (is(statement, "TSImportEqualsDeclaration"))
    return !is(statement.parent, "ExportNamedDeclaration") && !isKept(statement.id, source, () => true);
  if (!is(statement, "ImportDeclaration", "ExportNamedDeclaration")) return false;
  // `import "./a"` stays, and `import {} from "./a"` goes.
  if (statement.specifiers.length === 0) return source.text.slice(statement.range[0], specifier.range[0]).includes("{");
  return statement.specifiers.every((each) => {
    const isValue = (): boolean => exportsValue(project, target, nameTakenBy(each)) !== false;
    return isMarkedType(each) || !(is(each, "ExportSpecifier") ? isValue() : isKept(each.local, source, isValue));
  });
}

function isMarkedType(node: Node | undefined): boolean {
  return !!node && ("importKind" in node ? node.importKind : "exportKind" in node && node.exportKind) === "type";
}

/** Nothing for `* as`, which takes the whole module. */
function nameTakenBy(specifier: Node): string | undefined {
  if (is(specifier, "ImportSpecifier")) return textOf(specifier.imported);
  if (is(specifier, "ExportSpecifier")) return textOf(specifier.local);
  return is(specifier, "ImportDefaultSpecifier") ? "default" : undefined;
}

/** Whether the compiled code refers to an imported name. An export or metadata does so only if the name `isValue`. */
function isKept(local: Identifier, source: Source, isValue: () => boolean): boolean {
  const uses = usesOf(source.tree, local.name).filter((id) => id !== local);
  // A component's template may use what its script does not.
  if ((uses.length === 0 && !isTypeScript(source.name)) || mayBeUsedByJsx(source.tree, local.name)) return true;
  return uses.some((id) => {
    const { parent } = id;
    if (isInType(id)) return isInMetadata(id, source) && isValue();
    if (is(parent, "ExportSpecifier"))
      return !parent.parent.source && !isMarkedType(parent) && !isMarkedType(parent.parent) && isValue();
    if (is(parent, "ExportDefaultDeclaration", "TSExportAssignment")) return isValue();
    // In `constructor(@Inject(config.KEY) config)`, the parameter does not hide the import.
    const [binding, decorator] = [bindingOf(id), enclosing(id, "Decorator")];
    return binding?.id === local || (!!decorator && binding?.scope === enclosing(decorator, ...FUNCTIONS));
  });
}

/** The nodes of TypeScript's own syntax that can hold code. All others are types. */
const HOLDS_CODE =
  /^TS(?:As|Satisfies|NonNull|TypeAssertion|Instantiation|Enum|Module|Parameter|Export|ImportEquals|External|Qualified)/;

function isInType(node: Node): boolean {
  return ancestorsOf(node).some(
    (each) =>
      (each.type.startsWith("TS") && !HOLDS_CODE.test(each.type)) ||
      // A field's decorators run even if it is only declared.
      ("declare" in each && each.declare && !is(each, "PropertyDefinition")),
  );
}

/** Whether `emitDecoratorMetadata` records a type's name: `Pet` in `@Column() pet: Pet`, but not in `Pet[]` or `Ref<Pet>`. */
function isInMetadata(id: Identifier, source: Source): boolean {
  const { emitDecoratorMetadata, strict, strictNullChecks = strict } = compilerOptionsFor(source.project, source.name);
  const annotation = ancestorsOf(id).find((each) => !is(each, "TSQualifiedName", "TSTypeReference", "TSUnionType"));
  if (!emitDecoratorMetadata || !is(annotation, "TSTypeAnnotation") || isInType(annotation)) return false;
  const type = annotation.typeAnnotation;
  if (is(type, "TSUnionType")) {
    const named = type.types.filter((each) => !is(each, "TSNullKeyword", "TSUndefinedKeyword"));
    if (named.length > 1 || (strictNullChecks ?? isStrictByDefault(source))) return false;
  }
  const method = enclosing(annotation, ...FUNCTIONS);
  if (!is(method?.parent, "MethodDefinition") || is(annotation.parent, "PropertyDefinition", "AccessorProperty"))
    return isDecorated(annotation.parent);
  const owner = method.parent.kind === "constructor" ? method.parent.parent.parent : method.parent;
  return !ancestorsOf(annotation).includes(method.body) && [owner, ...method.params].some(isDecorated);
}

function isDecorated(node: Node): boolean {
  return "decorators" in node && node.decorators.length > 0;
}

/** Whether an export is a value, or else where it comes from. */
type Origin = boolean | { file: string; name: string | undefined };

const originsOf = summary("origins", (project, name) => {
  const source = readSource(project, name);
  if (!source?.parses) return { named: [], stars: [] };
  const { named, stars } = source.derive(exportsIn);
  return {
    named: [...named].map(([key, entry]): [string, Origin] => [key, originOf(entry, source)]),
    stars: stars.map((star) => ({ file: fileAt(star.source.value, source), typeOnly: isMarkedType(star) })),
  };
});

function fileAt(specifier: string, { project, name }: Source): string {
  return resolveImport(project, name, specifier).name ?? "";
}

function originOf(entry: Export, source: Source): Origin {
  if (entry.typeOnly) return false;
  if ("from" in entry) return { file: fileAt(entry.from, source), name: entry.name };
  const { node } = entry;
  const declared = is(node, "Identifier") ? (bindingOf(node) ?? bindingOf(node, "type"))?.node : node;
  if (!is(declared?.parent, "ImportDeclaration")) return !isType(declared);
  const typeOnly = isMarkedType(declared) || isMarkedType(declared.parent);
  return originOf({ from: declared.parent.source.value, name: nameTakenBy(declared), typeOnly }, source);
}

/** Follows re-exports to the declaration. Nothing if that is not found. */
function exportsValue(project: Project, file: string, name?: string, seen = new Set<string>()): boolean | undefined {
  if (name === undefined) return true;
  if (file === "" || seen.size === seen.add(`${file}\0${name}`).size) return undefined;
  const { named, stars } = originsOf(project, file);
  const origin = named.find(([key]) => key === name)?.[1];
  if (typeof origin === "boolean") return origin;
  if (origin) return exportsValue(project, origin.file, origin.name, seen) ?? true;
  for (const star of stars) {
    const isValue = exportsValue(project, star.file, name, seen);
    if (isValue !== undefined) return isValue && !star.typeOnly;
  }
  return undefined;
}
