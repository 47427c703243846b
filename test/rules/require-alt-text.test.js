import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("require-alt-text");

it("wants a text alternative, or a spread that may hold one", () =>
  check({
    "a.jsx":
      "import Picture from 'next/image';\n<img />; ✗\n<Picture />; ✗\n<img alt='' />; <img {...a} />; <Image />;",
  }));

it("takes an alt that React would drop for none", () =>
  checking("require-alt-text")({ "a.jsx": "<img alt />; ✗\n<img alt={undefined} />; ✗\n<img aria-hidden />;" }));
