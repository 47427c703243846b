import { describe, expect, it } from "vitest";
import { SERVER, VERSIONS } from "../support/small-server.js";
import { Workspace } from "../support/workspace.js";

const second = (name) => ({ [name]: VERSIONS[name][1] });

describe.each([["--staged"], ["--since", "main"]])("check %s", (...flags) => {
  function after(change, before = {}) {
    const workspace = new Workspace({ ...SERVER, ...before }).commit().write(change);
    workspace.git("add", "-A");
    return workspace.check(flags).places;
  }

  it("reports a handler whose validator was taken off its router", () =>
    expect(after(second("src/app.js"))).toEqual(["src/create.js:3 API-003"]));

  it("reports a handler whose validator no longer validates", () =>
    expect(after(second("src/validate.js"))).toEqual(["src/create.js:3 API-003"]));

  it("reports a handler that the change puts to use", () =>
    expect(after({ "src/users.js": VERSIONS["src/users.js"][2] })).toEqual(["src/other.js:5 API-004"]));

  it("leaves out what was wrong in another file before", () =>
    expect(after({ "src/app.js": `${SERVER["src/app.js"]}app.listen(80);\n` }, second("src/create.js"))).toEqual([]));
});
