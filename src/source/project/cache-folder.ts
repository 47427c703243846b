import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { VERSION } from "../../package.js";
import { gitFolderOf, repositoryOf } from "./git.js";
import { stampOf, statOf } from "./watch.js";
import { writeWhole } from "./write.js";

/** Holds JSON documents between runs. Whatever goes wrong with it, a document is only missing. */
export class CacheFolder {
  readonly path: string;
  /** Tells one build of the package, on one version of Node, from every other. */
  readonly build: string;
  readonly #home: string;

  private constructor(home: string, root: string, build: string) {
    [this.path, this.build, this.#home] = [path.join(home, digestOf(root).slice(0, 12)), build, home];
  }

  /** Inside git's own folder, where no commit can put anything. With no repository, in `node_modules` if there is one. */
  static of(root: string): CacheFolder | undefined {
    const top = repositoryOf(root);
    const installed = path.join(root, "node_modules");
    const home = top === undefined ? statOf(installed) && path.join(installed, ".cache") : gitFolderOf(top);
    // A build from a checkout changes without its version.
    const build = `${VERSION} ${process.version} ${stampOf(statOf(fileURLToPath(import.meta.url)))}`;
    return home ? new CacheFolder(path.join(home, "constitution-cache"), root, build) : undefined;
  }

  /** That of a project above or below this one. */
  beside(root: string): CacheFolder {
    return new CacheFolder(this.#home, root, this.build);
  }

  read(name: string): unknown {
    try {
      const bytes = fs.readFileSync(path.join(this.path, name));
      const start = bytes.indexOf("\n") + 1;
      const body = bytes.subarray(start);
      return bytes.toString("utf8", 0, start) === this.#headerOf(body) ? JSON.parse(body.toString()) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The first line is a checksum, so that a damaged document, or one from another build, is never believed. */
  write(name: string, document: unknown): void {
    try {
      const body = JSON.stringify(document);
      fs.mkdirSync(this.path, { recursive: true });
      writeWhole(path.join(this.path, name), this.#headerOf(body) + body);
    } catch {
      // A read-only checkout is checked all the same.
    }
  }

  #headerOf(body: Buffer | string): string {
    return `${this.build} ${crc32(body)}\n`;
  }
}

export function digestOf(...parts: (string | Buffer)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part).update("\0"), createHash("sha256"))
    .digest("base64url")
    .slice(0, 24);
}
