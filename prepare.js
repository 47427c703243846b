// For a global install from git, which is what pre-commit makes, npm asks for a build and installs nothing to build with.
import { execSync } from "node:child_process";
import fs from "node:fs";

if (!fs.existsSync("node_modules/typescript"))
  execSync("npm ci --global=false --include=dev --ignore-scripts", { stdio: ["ignore", "ignore", "inherit"] });
