import { it } from "vitest";
import { checking } from "../support/marked.js";
import { handling } from "../support/servers.js";

const check = checking("named-status-codes");

it("finds bare numbers", () =>
  check(handling("const GONE = 410;\nif (a) return res.sendStatus(404); ✗\nres.status(a ? GONE : Status.OK).end();")));
