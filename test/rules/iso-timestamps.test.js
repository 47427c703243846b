import { it } from "vitest";
import { checking } from "../support/marked.js";
import { handling } from "../support/servers.js";

const check = checking("iso-timestamps");

it("finds epoch numbers and locale strings", () =>
  check(
    handling(`res.json({ createdAt: Date.now(), ✗
      date: day.toLocaleDateString(), ✗
      updatedAt: day.toISOString(), time: Date.now() - start, id: Date.now() });`),
  ));
