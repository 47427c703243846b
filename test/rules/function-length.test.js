import { describe, it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("function-length");

describe("function-length", () => {
  it("counts from a function's name to its end, and passes a module's wrapper", () =>
    check(
      {
        "a.ts": `(() => {
          function fits() {
            a();
          }
          class A {
            @decorated
            long() { ✗
              a();
              b();
            }
          }
        })();`,
      },
      { max: 3 },
    ));

  it("can leave out comments and blank lines", () =>
    check(
      { "a.js": "const a = () => {\n\n  /* a\n  note */\n  b();\n};\nconst c = () => { ✗\n  b(); // note\n  b();\n};" },
      { max: 3, codeOnly: true },
    ));
});
