import { resolveImport } from "../../../source/project/resolve.js";
import { isRequire } from "../../../source/syntax/imports.js";
import { type Call, is, keyOf, stringOf, unwrap } from "../../../source/syntax/nodes.js";
import { bindingOf } from "../../../source/syntax/scope.js";
import { originsOf } from "../../values/origins.js";
import type { Expression } from "../../values/value.js";

/** The file of the project that an expression starts from, by an import or a `require`. It is found without being read. */
export function importedFile({ node: written, frame }: Expression): string | undefined {
  let node = unwrap(written);
  while (is(node, "MemberExpression")) node = unwrap(node.object);
  const declaration = is(node, "Identifier") ? bindingOf(node)?.node : undefined;
  const value = is(declaration, "VariableDeclarator") ? declaration.init : node;
  const source = is(declaration?.parent, "ImportDeclaration")
    ? declaration.parent.source
    : is(value, "CallExpression") && isRequire(value)
      ? value.arguments[0]
      : undefined;
  const specifier = stringOf(source);
  const found = specifier === undefined ? undefined : resolveImport(frame.source.project, frame.source.name, specifier);
  return found?.exists ? found.name : undefined;
}

/** The file that `use("/path", imported)` mounts, or whose router is asked for its `routes()`. */
export function mountedFile({ node: call, frame }: Expression<Call>): string | undefined {
  const method = keyOf(call.callee);
  if (method === "routes" || method === "allowedMethods") return importedFile({ node: call.callee, frame });
  const [first, second, more] = call.arguments;
  const mounted = second ?? first;
  if (method !== "use" || !mounted || more || (second && stringOf(first) === undefined)) return undefined;
  return is(mounted, "CallExpression") && !isRequire(mounted)
    ? mountedFile({ node: mounted, frame })
    : importedFile({ node: mounted, frame });
}

/** `table[name](app)`, `require(file)(app)`, and the same through `import(file)` or a variable. */
export function isLoadedByName({ node, frame }: Expression<Call>): boolean {
  let root = unwrap(node.callee);
  if (is(root, "MemberExpression") && keyOf(root) === undefined) return true;
  while (is(root, "MemberExpression")) root = unwrap(root.object);
  return originsOf({ node: root, frame }).some(
    (origin) => is(origin.node, "ImportExpression") || isRequire(origin.node),
  );
}
