import { isUtf8 } from "node:buffer";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  encoding: Encoding;
  bom: boolean;
}

/** How many bytes decide whether a file is binary. Git reads as many. */
export const SNIFFED_BYTES = 8000;

/** Bytes 0x80 to 0x9F. Some releases of Node's TextDecoder read them as Latin-1 controls. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function decode(bytes: Buffer): Decoded {
  const encoding = wideEncoding(bytes) ?? (isMostlyUtf8(bytes) ? "utf-8" : "windows-1252");
  const text = read(bytes, encoding);
  const bom = text.startsWith("\uFEFF");
  return { text: bom ? text.slice(1) : text, encoding, bom };
}

/** The inverse of `decode`. */
export function encode({ text, encoding, bom }: Decoded): Buffer {
  const marked = bom ? `\uFEFF${text}` : text;
  if (encoding === "utf-8") return Buffer.from(marked);
  if (encoding === "utf-16le") return Buffer.from(marked, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(marked, "utf16le").swap16();
  const narrow = marked.replace(/[\u0100-\uFFFF]/g, (char) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char)));
  return Buffer.from(narrow, "latin1");
}

/** Whether a file that starts with these bytes is binary. UTF-16 and UTF-32 hold NULs, and are not. */
export function isBinary(bytes: Buffer): boolean {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  return head.includes(0) && !wideEncoding(head) && !isUtf32(head);
}

/** The one text encoding that is recognised and not read. */
export function isUtf32(bytes: Buffer): boolean {
  return bytes.length >= 4 && (bytes.readUInt32LE() === 0xfeff || bytes.readUInt32BE() === 0xfeff);
}

function read(bytes: Buffer, encoding: Encoding): string {
  if (encoding === "utf-8") return bytes.toString("utf8");
  if (encoding !== "windows-1252") return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

function wideEncoding(bytes: Buffer): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  const pairs = Math.min(bytes.length, 256) >> 1;
  const mostlyAscii = (unit: (offset: number) => number): boolean => {
    const units = Array.from({ length: pairs }, (_, index) => unit(index * 2));
    return !units.includes(0) && units.filter((code) => code >= 9 && code < 127).length > pairs * 0.8;
  };
  if (mostlyAscii((offset) => bytes.readUInt16LE(offset))) return "utf-16le";
  return mostlyAscii((offset) => bytes.readUInt16BE(offset)) ? "utf-16be" : undefined;
}

/** One stray byte must not turn every accent of a UTF-8 file into two letters. */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const wide = bytes.toString("utf8").match(/[\x80-\uFFFF]/g) ?? [];
  return wide.filter((char) => char === "\uFFFD").length * 2 <= wide.length;
}
