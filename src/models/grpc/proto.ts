import type { Source } from "../../source/project/source.js";
import type { Range } from "../../source/text/lines.js";

export interface Rpc {
  name: string;
  range: Range;
  request: string;
  streams: boolean;
}

export interface Proto {
  rpcs: Rpc[];
  /** The field names of each message, by its own name. */
  messages: Map<string, Set<string>>;
}

const NOT_CODE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const RPC = /\brpc\s+(\w+)\s*\(\s*(?:stream\s+)?([\w.]+)\s*\)\s*returns\s*\(\s*(stream\s)?/dg;
const STRUCTURE = /\bmessage\s+(\w+)\s*\{|[{}]|\b(\w+)\s*=\s*\d/g;

export function isProto(name: string): boolean {
  return name.endsWith(".proto");
}

/** The calls and messages of a Protocol Buffers file. */
export function protoOf({ text }: Source): Proto {
  const code = text.replace(NOT_CODE, (part) => " ".repeat(part.length));
  const messages = new Map<string, Set<string>>();
  const open: (Set<string> | undefined)[] = [];
  for (const [token, message, field] of code.matchAll(STRUCTURE)) {
    if (message) messages.set(message, new Set());
    if (field) open.at(-1)?.add(field);
    else if (token === "}") open.pop();
    else open.push(message ? messages.get(message) : open.at(-1));
  }
  const rpcs = Array.from(code.matchAll(RPC), (match): Rpc => {
    const [, name = "", request = "", stream] = match;
    return { name, range: match.indices?.[1] ?? [0, 0], request, streams: stream !== undefined };
  });
  return { rpcs, messages };
}
