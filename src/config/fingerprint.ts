import type * as Crypto from "node:crypto";
import { load } from "../package.js";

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
