import { resolveImport } from "../../../source/project/resolve.js";
import { isRequire } from "../../../source/syntax/imports.js";
import { type Call, is, stringOf } from "../../../source/syntax/nodes.js";
import { bindingOf } from "../../../source/syntax/scope.js";
import type { Expression } from "../../values/value.js";

/** The file that `use("/path", imported)` mounts, found without reading it. */
export function mountedFile({ node: call, frame }: Expression<Call>): string | undefined {
  const [path, mounted, more] = call.arguments;
  if (stringOf(path) === undefined || !mounted || more) return undefined;
  const declaration = is(mounted, "Identifier") ? bindingOf(mounted)?.node : undefined;
  const value = is(declaration, "VariableDeclarator") ? declaration.init : mounted;
  const written = is(declaration?.parent, "ImportDeclaration")
    ? declaration.parent.source
    : is(value, "CallExpression") && isRequire(value)
      ? value.arguments[0]
      : undefined;
  const specifier = stringOf(written);
  return specifier === undefined ? undefined : resolveImport(frame.source.project, frame.source.name, specifier).name;
}
