import type { Row } from "./row.js";

export const SHELLS: Row[] = [
  { packages: "child_process", path: "{exec,execSync}", role: "runs shell" },
  { packages: "shelljs", path: "exec", role: "runs shell" },
  // These take a list of arguments, and start a shell only when they are told to.
  { packages: "child_process", path: "{spawn,execFile}{,Sync}", role: "runs program" },
  { packages: "execa cross-spawn", path: "{,sync,spawn,command,execa,execaCommand}{,Sync}", role: "runs program" },
  { packages: "shell-quote shlex", path: "{quote,join}", role: "escapes for shell" },
  { packages: "shescape", path: "**.{quote,escape}{,All}", role: "escapes for shell" },
  { packages: "shell-escape any-shell-escape", role: "escapes for shell" },
];
