import type { Catalog } from "../src/rule/create-rule.js";
import fileNaming from "./code/file-naming.js";
import identifierNaming from "./code/identifier-naming.js";
import noHardcodedSecrets from "./code/no-hardcoded-secrets.js";
import requireAltText from "./code/require-alt-text.js";
import requireEffectDeps from "./code/require-effect-deps.js";
import requireListKeys from "./code/require-list-keys.js";
import requireTestFile from "./code/require-test-file.js";
import restrictedCalls from "./code/restricted-calls.js";
import restrictedImports from "./code/restricted-imports.js";
import workspaceImports from "./code/workspace-imports.js";

const rules = [
  fileNaming,
  identifierNaming,
  noHardcodedSecrets,
  requireAltText,
  requireEffectDeps,
  requireListKeys,
  requireTestFile,
  restrictedCalls,
  restrictedImports,
  workspaceImports,
];

export const catalog: Catalog = new Map(rules.map((rule) => [rule.name, rule]));
