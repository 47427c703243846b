import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("type-imports");

it("reports names that only types use", () =>
  check({
    "a.ts": `import { A } from "a"; ✗
    import * as B from "b"; ✗
    import { C, type D, E, Unused } from "c";
    import { F } from "f"; ✗
    let a: A | B.X | C | D | typeof F = new C();
    export { E };`,
    "b.tsx":
      'import React from "react";\nimport { Box } from "b";\nexport const b: React.FC<typeof Box> = () => <Box />;',
    "c.ts": 'import { Db } from "db";\n@Injectable() class C { constructor(db: Db) {} }',
  }));
