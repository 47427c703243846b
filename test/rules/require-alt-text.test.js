import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("require-alt-text");

it("wants a text alternative, or a spread that may hold one", () =>
  check({
    "a.jsx":
      "import Picture from 'next/image';\n<img />; ✗\n<Picture />; ✗\n<img alt='' />; <img {...a} />; <Image />;",
  }));
