import { it } from "vitest";
import { checking } from "../support/marked.js";
import { handling } from "../support/servers.js";

const check = checking("consistent-field-case");

it("finds the minority, in bodies and queries", () =>
  check(
    handling(
      "use(req.query.page_size); ✗\nres.json({ firstName, lastName, petCount, ownerId, access_token,\ncreated_at }); ✗\n",
    ),
  ));

it("can name the case", () => check(handling("res.json({ firstName }); ✗\n"), { case: "snake_case" }));

it("sees what is spread on a condition", () =>
  check(handling("res.json({ ...(known && { firstName }) }); ✗\n"), { case: "snake_case" }));
