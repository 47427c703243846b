import { fitsRole } from "../../source/project/roles.js";
import { Source } from "../../source/project/source.js";
import { Datum, parseData } from "../../source/syntax/datum.js";
import { importsOf } from "../../source/syntax/imports.js";
import { ancestorsOf, is, keyOf, nameOf, type Node, stringOf } from "../../source/syntax/nodes.js";
import { credentialCertainty, namesSecret, type Secret, secretsIn } from "../../source/text/credentials.js";
import { overlaps, type Range } from "../../source/text/lines.js";
import { words } from "../../source/text/phrases.js";
import { isData } from "../openapi/document.js";
import { valueOf } from "./evaluate.js";
import { Frame } from "./frame.js";
import { trailOf, UNKNOWN } from "./value.js";

/** Where a key is given by its position, with no name to tell it by. */
const KEY_ARGUMENTS = [
  { origins: words("jsonwebtoken hono/jwt jwt-simple"), callees: ["sign", "verify", "encode", "decode"], index: 1 },
  { origins: words("crypto"), callees: ["createHmac", "createCipheriv", "createDecipheriv"], index: 1 },
  { origins: words("cookie-parser node-telegram-bot-api"), callees: [""], index: 0 },
  {
    origins: words("resend postmark telegraf grammy"),
    callees: ["Resend", "ServerClient", "Telegraf", "Bot"],
    index: 0,
  },
  { origins: words("twilio"), callees: ["", "Twilio"], index: 1 },
];
const TAKES_KEY =
  /jsonwebtoken|jwt|create(?:Hmac|Cipheriv|Decipheriv)\([^,()]*,\s*["'`]|cookie-parser|["'](?:resend|postmark|twilio|grammy|telegraf|node-telegram)/;

const DISCLAIMER =
  /(?:\bnot|n't) (?:\w+ ){0,3}(?:secret|sensitive|confidential)|\bis public\b|safe to (?:expose|commit|share|publish)|gitleaks:allow|allowlist secret/i;

const TEST_RUNNERS = words("vitest @jest/globals node:test bun:test mocha chai ava supertest @playwright/test");

/** Where a server keeps the certificate that it shows until it has a real one. */
const STAND_IN_FOLDER = /(?:^|\/)(?:fake|dummy|snakeoil)[-_]?(?:certs?|ssl|tls)\b[^/]*\//i;

/** The keys beside which an `apiKey` only names the project, in Firebase's and Algolia's configs for browsers. */
const CLIENT_CONFIG = /\b(?:authDomain|messagingSenderId|indexName|x-algolia-agent)\b/;

/** Keys under which a schema shows what a value looks like. */
const ILLUSTRATING = /^(?:x-)?(?:examples?|samples?|placeholder)$/;

/** The credentials in a file. In a script, the syntax around a value settles what its text cannot. */
export function credentialsIn(source: Source): Secret[] {
  const secrets = STAND_IN_FOLDER.test(source.name)
    ? []
    : secretsIn(source.name, source.text).filter(
        (secret) => !isInOneLineConfig(secret, source) && !isSampleKey(secret, source) && !namesSigner(secret, source),
      );
  if (isData(source.name) && secrets.some(({ name }) => name !== undefined)) {
    const shown = illustratingLines(source);
    return secrets.filter(
      ({ name, range }) => name === undefined || !shown.has(source.lines.positionOf(range[0]).line),
    );
  }
  // Rust keeps a module's tests at the end of its own file.
  const testsAt = source.name.endsWith(".rs") ? source.text.search(/^#\[cfg\(test\)\]\s+mod \w+ \{/m) : -1;
  if (testsAt >= 0) return secrets.filter(({ name, range }) => name === undefined || range[0] < testsAt);
  const mayPassKey = TAKES_KEY.test(source.text);
  if ((!mayPassKey && secrets.every(({ name }) => name === undefined)) || !source.parses) return secrets;
  const isReal = ({ name, range }: Secret): boolean => {
    const node = source.tree.nodeAt(range[0]);
    return (
      name === undefined ||
      !(
        isIllustration(node) ||
        isInClientConfig(node) ||
        isOneOfManyIds(node) ||
        isDisclaimed(node, source) ||
        isInDocExample(range, source)
      )
    );
  };
  // A test makes its values up, whatever its file is called.
  if (fitsRole(source.name, "fixture") || importsOf(source.tree).some(({ specifier }) => TEST_RUNNERS.has(specifier)))
    return secrets.filter(({ name }) => name === undefined);
  const passed = (mayPassKey ? keysPassedIn(source) : []).filter(
    ({ range }) => !secrets.some((each) => overlaps(each.range, range)),
  );
  return [...secrets.filter(isReal), ...passed];
}

/** A comment on its line or the one above says that it is no secret. */
function isDisclaimed({ range }: Node, { tree, lines }: Source): boolean {
  const { line } = lines.positionOf(range[0]);
  const near: Range = [lines.startOf(Math.max(line - 1, 1)), lines.rangeOf(line)[1]];
  return tree.comments.some((comment) => overlaps(comment.range, near) && DISCLAIMER.test(comment.value));
}

/** Under `@example` or apiDoc's `@apiSuccessExample`, up to the next tag, or an example in the YAML under `@openapi`. */
function isInDocExample(range: Range, { tree, text }: Source): boolean {
  const comment = tree.comments.find((each) => overlaps(each.range, range));
  const before = comment ? text.slice(comment.range[0], range[0]) : "";
  const tag = before.match(/(?<=\s)@\w+/g)?.at(-1) ?? "";
  const isSchema = tag === "@openapi" || tag === "@swagger";
  return isSchema ? keysOpenAtEndOf(before).some((key) => ILLUSTRATING.test(key)) : /example$/i.test(tag);
}

/** The YAML keys that the last line of a block comment lies under, its own among them. */
function keysOpenAtEndOf(comment: string): string[] {
  let depth = Infinity;
  return comment
    .split("\n")
    .reverse()
    .flatMap((line) => {
      const [, indent = "", key] = /^[ \t]*\*([ -]*)["']?([\w/-]+)["']?:/.exec(line) ?? [];
      if (key === undefined || indent.length >= depth) return [];
      depth = indent.length;
      return key;
    });
}

/** Such a config as JSON in a variable of the environment. */
function isInOneLineConfig({ name, range }: Secret, source: Source): boolean {
  return (
    name === "apiKey" && CLIENT_CONFIG.test(/^[^{}\n]*/.exec(source.text.slice(range[1], range[1] + 500))?.[0] ?? "")
  );
}

function isInClientConfig({ parent }: Node): boolean {
  const siblings = is(parent, "Property") && is(parent.parent, "ObjectExpression") ? parent.parent.properties : [];
  return /api-?key$/i.test(keyOf(parent) ?? "") && siblings.some((each) => CLIENT_CONFIG.test(keyOf(each) ?? ""));
}

/** A presigned URL says whose key signed it, and is made to be handed out. */
function namesSigner({ range: [start] }: Secret, { text }: Source): boolean {
  return /(?:X-Amz-Credential|[?&;]AWSAccessKeyId)=$/.test(text.slice(Math.max(start - 20, 0), start));
}

/** A test-mode key that is given as an example. A live one there was pasted by mistake. */
function isSampleKey({ range: [start, end] }: Secret, { text }: Source): boolean {
  const key = /(\w+)["']?\s*[:=]\s*["'`]?$/.exec(text.slice(Math.max(start - 40, 0), start))?.[1];
  return text.slice(start, end).includes("_test_") && ILLUSTRATING.test(key ?? "");
}

/** A value in a schema's example, or in a command's help. */
function isIllustration(node: Node): boolean {
  const text = is(node, "TemplateElement") ? node.value.raw : "";
  if (/^\s*(?:usage|examples?):?\s*$/im.test(text)) return true;
  return ancestorsOf(node).some((each) => is(each, "Property") && ILLUSTRATING.test(keyOf(each) ?? ""));
}

/** The lines of a schema in JSON or YAML that hold only what lies under such a key. */
function illustratingLines(source: Source): Set<number> {
  const lines = new Map<number, boolean>();
  // With aliases, a value may be met many times.
  const seen = new Set<unknown>();
  const visit = (datum: Datum, isShown: boolean): void => {
    const { line } = source.lines.positionOf(datum.range[0]);
    lines.set(line, isShown && (lines.get(line) ?? true));
    if (typeof datum.content !== "object" || seen.size === seen.add(datum.content).size) return;
    for (const each of [...datum.members, ...datum.items]) visit(each, isShown || ILLUSTRATING.test(each.key));
  };
  const { root } = /\b(?:openapi|swagger|asyncapi)["']?\s*:/.test(source.text) ? source.derive(parseData) : {};
  if (root) visit(root, false);
  return new Set([...lines].flatMap(([line, isShown]) => (isShown ? line : [])));
}

/** A member of an enum whose other members have values of the same form, under names that are no secret's. */
function isOneOfManyIds(node: Node): boolean {
  const formOf = (value: Node | undefined): string | undefined => stringOf(value)?.replace(/[a-z\d]/gi, "x");
  const members = is(node.parent, "TSEnumMember") ? node.parent.parent.members : [];
  return members.some(({ id, initializer }) => !namesSecret(nameOf(id) ?? "") && formOf(initializer) === formOf(node));
}

function keysPassedIn(source: Source): Secret[] {
  const frame = Frame.of(source);
  return source.tree.all("CallExpression", "NewExpression").flatMap(({ callee, arguments: args }) =>
    KEY_ARGUMENTS.flatMap((taker): Secret[] => {
      const key = args[taker.index];
      const text = stringOf(key);
      const value = text !== undefined && credentialCertainty("signingSecret", text) ? valueOf(callee, frame) : UNKNOWN;
      const isKey =
        value.kind === "external" && taker.origins.has(value.origin) && taker.callees.includes(trailOf(value));
      return key && isKey ? [{ range: [key.range[0] + 1, key.range[1] - 1] }] : [];
    }),
  );
}
