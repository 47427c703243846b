import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { decode, isBinary, isUtf32, SNIFFED_BYTES } from "../text/encoding.js";
import { inMegabytes, LIMITS } from "../text/limits.js";
import { isScript } from "./names.js";
import { statOf } from "./watch.js";

export type Contents =
  /** `exact` is false where writing the text back as UTF-8 would change other bytes. */
  | { kind: "text"; text: string; exact: boolean; bom: boolean }
  | { kind: "binary" }
  | { kind: "unreadable"; reason: string };

const TOO_LARGE: Contents = {
  kind: "unreadable",
  reason: `it is larger than ${inMegabytes(LIMITS.fileSize)}. Exclude it`,
};

export function contentsOf(name: string, bytes: Buffer): Contents {
  if (isUtf32(bytes)) return { kind: "unreadable", reason: "it is in UTF-32. Save it as UTF-8" };
  // A script may hold a NUL in a string, while a `.ts` file may also be a video.
  if (isBinary(bytes) && !(isScript(name) && isUtf8(bytes))) return { kind: "binary" };
  if (bytes.length > LIMITS.fileSize) return TOO_LARGE;
  const { text, encoding, bom } = decode(bytes);
  return { kind: "text", text, bom, exact: encoding === "utf-8" && !text.includes("\uFFFD") };
}

/** ESLint reads every file as UTF-8. Where that went wrong, and `text` is not an editor's own, this reads it again. */
export function recoverContents(file: string, text: string): Contents {
  if (text.length > LIMITS.fileSize) return TOO_LARGE;
  if (!text.includes("\uFFFD") && !text.includes("\0")) return { kind: "text", text, exact: true, bom: false };
  const bytes = statOf(file)?.isFile() ? fs.readFileSync(file) : undefined;
  const isFromDisk = bytes?.toString().replace(/^\uFEFF/, "") === text;
  return contentsOf(file, isFromDisk ? bytes : Buffer.from(text));
}

/** Whether ESLint should be given a path. One that does not exist may come on standard input. */
export function mayBeText(file: string): boolean {
  const stats = statOf(file);
  if (!stats) return !isLink(file);
  if (!stats.isFile() || isScript(file)) return stats.isFile();
  try {
    return !isBinary(headOf(file, SNIFFED_BYTES));
  } catch {
    return true;
  }
}

/** Below this, one read of everything is cheaper than a look at the start. */
const SMALL_FILE = 1024 * 1024;

/** Reads no more of a file than `contentsOf` needs, so that a video or a dump is never loaded. */
export function readBounded(file: string, size: number): Buffer {
  if (size <= SMALL_FILE) return fs.readFileSync(file);
  const head = headOf(file, SNIFFED_BYTES);
  if (contentsOf(file, head).kind === "binary" && !(isScript(file) && size <= LIMITS.scriptSize)) return head;
  return size > LIMITS.fileSize ? headOf(file, LIMITS.fileSize + 1) : fs.readFileSync(file);
}

function headOf(file: string, length: number): Buffer {
  const [head, descriptor] = [Buffer.allocUnsafe(length), fs.openSync(file, "r")];
  try {
    return head.subarray(0, fs.readSync(descriptor, head));
  } finally {
    fs.closeSync(descriptor);
  }
}

function isLink(file: string): boolean {
  try {
    return fs.lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}
