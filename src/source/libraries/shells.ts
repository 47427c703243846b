import type { Row } from "./row.js";

/** What hands a text to a shell. `execFile` and `spawn` take a list of arguments, and start none. */
export const SHELLS: Row[] = [
  { packages: "child_process", path: "{exec,execSync}", role: "runs shell" },
  { packages: "shelljs", path: "exec", role: "runs shell" },
];
