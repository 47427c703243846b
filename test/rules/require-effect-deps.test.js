import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("require-effect-deps");

it("wants a second argument on React's effects only", () =>
  check({
    "a.js":
      "import React, { useEffect } from 'react';\nuseEffect(f); ✗\nReact.useLayoutEffect(f); ✗\nuseEffect(f, []);",
    "b.js": "function useEffect() {}\nuseEffect(f);",
  }));
