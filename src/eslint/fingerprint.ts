import type * as Crypto from "node:crypto";
import { load } from "../package.js";
import { hasScript } from "../source/project/names.js";
import type { Project } from "../source/project/project.js";

/** A value for `settings` that `--cache` sees. It is worked out only when a config is serialized. */
export interface Fingerprint {
  toJSON(): string;
}

export function fingerprint(parts: () => Iterable<string | Buffer>): Fingerprint {
  return {
    toJSON() {
      const hash = (load("node:crypto") as typeof Crypto).createHash("sha256");
      for (const part of parts()) hash.update(part).update("\0");
      return hash.digest("hex");
    },
  };
}

/** For rules that look across files: ESLint's cache knows of no dependencies, so any change must expire their results. */
export function projectFingerprint(current: () => Project | undefined): Fingerprint {
  return fingerprint(() => [current()?.derive(digestOf) ?? ""]);
}

function digestOf(project: Project): string {
  return fingerprint(function* () {
    for (const name of project.files.names()) {
      yield name;
      if (hasScript(name) || /\.(?:json[c5]?|ya?ml|graphql|gql|proto|html?)$|rc$/.test(name))
        yield readOrEmpty(project, name);
    }
  }).toJSON();
}

function readOrEmpty(project: Project, name: string): Buffer | string {
  try {
    return project.files.read(name);
  } catch {
    return "";
  }
}
