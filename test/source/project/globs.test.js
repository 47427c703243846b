import { expect, it } from "vitest";
import { scopeFilter } from "../../../src/source/project/globs.ts";

it.each([
  [["src"], "src/a/b.ts", true],
  [["src"], "src2/a.ts", false],
  [["app/**/"], "app/a/b.py", true],
  [["**/*.yml"], ".github/ci.yml", true],
  [["*.sh"], "bin/a.sh", false],
  [["src/*"], "src/a/b.ts", false],
  [["app/[id]/**"], "app/[id]/page.tsx", true],
  [["app/(shop)/**"], "app/(shop)/page.tsx", true],
  [["src/**", "!src/old"], "src/old/a.ts", false],
  [["!old/"], "a.ts", true],
  [["café/"], "cafe\u0301/a.ts", true],
  [["."], "a/b", true],
])("%j takes %s: %s", (scope, name, expected) => expect(scopeFilter(scope, [], "**/*.ts")(name)).toBe(expected));
