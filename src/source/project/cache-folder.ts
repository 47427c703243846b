import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { VERSION } from "../../package.js";
import { gitFolderOf, repositoryOf } from "./git.js";
import { stampOf, statOf } from "./watch.js";
import { writeWhole } from "./write.js";

/** Holds JSON documents between runs. Whatever goes wrong with it, a document is only missing. */
export class CacheFolder {
  readonly #folder: string;
  readonly #build: string;

  private constructor(folder: string, build: string) {
    this.#folder = folder;
    this.#build = build;
  }

  /** Inside git's own folder, where no commit can put anything. With no repository, in `node_modules` if there is one. */
  static of(root: string): CacheFolder | undefined {
    const top = repositoryOf(root);
    const installed = path.join(root, "node_modules");
    const home = top === undefined ? statOf(installed) && path.join(installed, ".cache") : gitFolderOf(top);
    // A build from a checkout changes without its version.
    const build = `${VERSION} ${process.version} ${stampOf(statOf(fileURLToPath(import.meta.url)))}`;
    return home
      ? new CacheFolder(path.join(home, "constitution-cache", digestOf(root).slice(0, 12)), build)
      : undefined;
  }

  read(name: string): unknown {
    try {
      const text = fs.readFileSync(path.join(this.#folder, name), "utf8");
      const body = text.slice(text.indexOf("\n") + 1);
      return text.startsWith(`${digestOf(this.#build, body)}\n`) ? JSON.parse(body) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The first line is a checksum, so that a damaged document, or one from another build, is never believed. */
  write(name: string, document: unknown): void {
    try {
      const body = JSON.stringify(document);
      fs.mkdirSync(this.#folder, { recursive: true });
      writeWhole(path.join(this.#folder, name), `${digestOf(this.#build, body)}\n${body}`);
    } catch {
      // A read-only checkout is checked all the same.
    }
  }
}

export function digestOf(...parts: (string | Buffer)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part).update("\0"), createHash("sha256"))
    .digest("base64url")
    .slice(0, 24);
}
