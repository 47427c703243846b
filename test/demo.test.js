import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { CHECKOUT } from "./support/workspace.js";

it("the demo shows every level, a policy and a fix", () => {
  const output = execFileSync(process.execPath, ["examples/demo.js"], { cwd: CHECKOUT, encoding: "utf8" });
  for (const expected of [
    /error.*SEC-001/,
    /error.*`requireCustomer`.*SEC-002/,
    /error.*QUAL-001/,
    /warning.*OPS-001/,
    /^\+ .*https:/m,
  ])
    expect(output).toMatch(expected);
});
