import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import { withConstitution } from "eslint-plugin-constitution";
import globals from "globals";
import ts from "typescript-eslint";

const configs = defineConfig(
  globalIgnores(["dist/", "examples/*/"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": [
        "error",
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      // Node types are compared as strings: the enum's package cannot be loaded beside TypeScript 7.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
    },
  },
);

export default withConstitution(configs);
