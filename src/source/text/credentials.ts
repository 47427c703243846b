import { isPast } from "../reads/questions.js";
import { wordsOf } from "./casing.js";
import type { Range } from "./lines.js";
import { namedValuesIn } from "./named-values.js";
import { words } from "./phrases.js";

/** Tokens that their issuers give a recognisable form. */
const ISSUED_TOKEN = new RegExp(
  [
    String.raw`\b(?:AKIA|ASIA)[A-Z2-7]{16}\b`,
    String.raw`\b(?:gh[pousr]_[A-Za-z\d]{36,}|github_pat_\w{60,}|glpat-[\w-]{20,}|npm_[A-Za-z\d]{36})`,
    String.raw`\b(?:[sr]k_(?:live|test)_|whsec_)[A-Za-z\d]{20,}`,
    String.raw`\bsk-(?:proj-|ant-)?(?=[\w-]*\d)(?=[\w-]*[A-Z])[\w-]{32,}`,
    String.raw`\bxox[abprs]-\d[A-Za-z\d-]{20,}`,
    String.raw`\bSG\.[\w-]{22}\.[\w-]{43}`,
    String.raw`-----BEGIN (?:[A-Z]+ )?PRIVATE KEY-----(?:\s|\\[rn])*[A-Za-z\d+/]{40,}`,
  ].join("|"),
  "g",
);

/** The password of `scheme://user:password@host`, in group 1, and the host in group 2. */
const URL_PASSWORD = /(?<=\b[a-z][a-z\d+]{1,15}:\/\/[^\s:/@'"`]{0,64}:)([^\s/@'"`]{4,128})@([\w.-]+)/g;

/** The same for `Server=host;Password=…` and `jdbc:…//host?password=…`. */
const LISTED_PASSWORD = /([;?&] ?(?:password|pwd) ?= ?)([^\s;&'"`]{4,128})/gi;
const LISTED_HOST = /(?:\b(?:server|host|data source|addr(?:ess)?) ?= ?(?:tcp:)?|:\/\/)([\w.-]+)/i;

/** Keys that their issuers tell users to put in a page: Stripe, PostHog, Mapbox, Supabase, Datadog. */
const PUBLISHABLE = /^(?:pk[_.]|phc_|sb_publishable_|pub[\da-f]{32}$)/;
/** SOPS, Jasypt, dotenvx, Spring, Maven, Jenkins, Ansible, age, Sealed Secrets and references to a vault. */
const CIPHERTEXT =
  /^(?:ENC[[(]|encrypted:|\{cipher\}|\{[A-Za-z\d+/]{20,}=*\}$|\$ANSIBLE_VAULT|age-encryption|Ag[A-Za-z\d+/]{300}|(?:ref\+)?vault:|arn:aws:)/;
/** The modular form of bcrypt, Argon2, scrypt and their like, and LDAP's and Django's. */
const HASH =
  /^(?:\$(?:2[abxy]?|argon2\w*|scrypt|pbkdf2[\w-]*|apr1|[1567y])\$|\{S?SHA\d*\}|(?:pbkdf2|bcrypt|scrypt|argon2|sha\d+)[\w-]*[$:])/;

/** Under `credential` or `apiKey`, it says where one is sent. */
const HEADER_NAME = /^x(?:-[a-z\d]{1,15})+$/i;
/** A config that maps each setting to a variable of the environment holds such names. */
const VARIABLE_NAME = /^(?:[A-Z]+(?:\d{1,2}[A-Z]*)?_)+(?:KEY|SECRET|TOKEN|PASS(?:WORD)?)$/;

const SECRET_WORDS = words("secret secrets password passwd pass pwd passphrase token credential credentials apikey");
const KEY_KINDS = words(
  "api secret private access auth signing encryption master license service app client jwt session",
);
const TOKEN_KINDS = words("refresh bearer oauth admin bot user personal security webhook deploy");
const PUBLIC_WORDS = words(`
  public publishable anon site example sample dummy fake mock test fixture placeholder page next continuation csrf design
  redacted masked blank sentinel label hint error invalid wrong forgot confirm show hide missing empty`);
/** `ODNN7E` is from the sample key in AWS's docs, whose ending translators change. */
const PLACEHOLDER =
  /^[$%<[{(@#!]\W*[\w .:-]+[%>\]})]|^\$\w+$|^@?[a-z.]+\(.+\)$|^--[a-z]|\$\{|\{\{|x{4}|\*{3}|\.{3}|…|(.)\1{5}|your|example|ODNN7E|do[-_]not[-_]|sample|dummy|fake|placeholder|change.?(?:me|this|it)|replace|redacted|not.?(?:a.?)?(?:secret|real|used)|insert|todo|test(?!_[a-z\d]{20})|123456|abcdef|^([_@#]{2})[\w.-]+\2$/i;

/** Stacks for a laptop or a CI job, where a password opens only what the same file starts. An issued token still counts. */
const THROWAWAY_SETUP =
  /(?:^|\/)(?:(?:docker-)?compose(?![^/]*prod)[^/]*\.ya?ml$|\.github\/workflows\/|\.devcontainer\/|\.env\.(?:dev|development|ci|e2e|(?:\w+\.)?devcontainer)$|config\/test\.(?:json|ya?ml)$|(?:dev|development|ci|e2e|test|example|sample)\.env$)/;
/** Rows for a fresh database are made up, however random they look. */
const SEED = /(?:^|\/)seed(?:s|ers)?(?:\/|[-.][^/]*$)/;
const NAMED = /secret|pass|pwd|token|key|credential|authorization/i;

export interface Secret {
  /** The value alone. */
  range: Range;
  /** What it is assigned to, where that gave it away. */
  name?: string;
  /** It reads like a password that someone chose, or is the hash of one, which is as often made up for a test or a demonstration. */
  isChosen?: boolean;
}

/** The credentials in any text file. */
export function secretsIn(fileName: string, text: string): Secret[] {
  const secrets: Secret[] = [];
  const taken = new Set<number>();
  const add = (start: number, value: string, name?: string, isLoose = false): void => {
    // What the code falls back on is in use wherever nobody has set another.
    const end = start + value.length;
    const isFallback =
      /(?:\|\||\?\?)\s*["'`]$/.test(text.slice(Math.max(start - 8, 0), start)) ||
      /^[^{}]*\}\s*=\s*process\.env\b/.test(text.slice(end, end + 4000));
    // A bare `?token=` is as often the ID of one order or invitation.
    const mayBeId = isLoose && name === "token";
    const isChosen =
      name !== undefined &&
      !isFallback &&
      (SEED.test(fileName) || mayBeId || HASH.test(value) || credentialCertainty(name, value) === "likely");
    const offsets = Array.from({ length: value.length }, (_, index) => start + index);
    if (offsets.some((offset) => taken.has(offset))) return;
    for (const offset of offsets) taken.add(offset);
    secrets.push({ range: [start, end], name, isChosen });
  };
  for (const { index, 0: token } of text.matchAll(ISSUED_TOKEN))
    if (credentialCertainty(undefined, token) && !isKeyStub(text, index)) add(index, token);
  for (const { index, 1: password = "", 2: host = "" } of text.includes("://") ? text.matchAll(URL_PASSWORD) : []) {
    if (opensRemoteHost(password, host)) add(index, password);
  }
  if (!NAMED.test(text)) return secrets;
  for (const { index: at, 1: key = "", 2: password = "" } of text.matchAll(LISTED_PASSWORD)) {
    const index = at + key.length;
    const start = text.slice(Math.max(index - 300, 0), index).replace(/^[^]*["'`\n]/, "");
    if (/^\w/.test(password) && /\d/.test(password) && opensRemoteHost(password, LISTED_HOST.exec(start)?.[1] ?? ""))
      add(index, password);
  }
  for (const { name, value, start, isLoose } of THROWAWAY_SETUP.test(fileName) ? [] : namedValuesIn(fileName, text)) {
    const certainty = credentialCertainty(name, value);
    if ((isLoose ? certainty === "certain" : certainty) && !isAmongIds(name, value, text, start))
      add(start, value, name, isLoose);
  }
  return secrets;
}

/** Whether a token of a kind that opens nothing, such as a coin, has the very form of the IDs and digests around it. */
function isAmongIds(name: string, value: string, text: string, at: number): boolean {
  const [last, kind] = wordsOf(name).toReversed();
  if (last !== "token" || kind === undefined || KEY_KINDS.has(kind) || TOKEN_KINDS.has(kind)) return false;
  const near = text.slice(Math.max(at - 300, 0), at + 400);
  const twins = near.matchAll(new RegExp(String.raw`(\w+)["']?\s*:\s*["'][\da-f]{${value.length}}["']`, "g"));
  return /^[\da-f]+$/.test(value) && [...twins].filter(([, key = ""]) => !NAMED.test(key)).length >= 2;
}

/** Whether a PEM block ends before the length that its own first bytes give, so that it is no key. */
function isKeyStub(text: string, start: number): boolean {
  const [, body = ""] =
    /^-----BEGIN [A-Z ]+-----((?:[\s\w+/=]|\\[rn])*)-----END/.exec(text.slice(start, start + 2000)) ?? [];
  const bytes = Buffer.from(body.replace(/\\[rn]|\s/g, ""), "base64");
  // DER: a sequence, whose length takes two bytes.
  return bytes.length >= 4 && bytes.readUInt16BE() === 0x3082 && bytes.length < bytes.readUInt16BE(2) / 2;
}

function opensRemoteHost(password: string, host: string): boolean {
  const isRemote = host.includes(".") && !/^127\.|^0\.0|(?:^|\.)(?:example|localhost|test|local|docker)\b/.test(host);
  return (
    isRemote &&
    !isPlaceholder(password) &&
    !/^(?:(?:my|the)?[-_]?(?:[pP]ass(?:word)?|[sS]ecret|pwd)|[A-Z_]+)$/.test(password)
  );
}

/** What is stored in place of a password. No variable for the password can stand in for it. */
export function isHash(name: string, value: string): boolean {
  return (
    HASH.test(value) || (/pass|pwd/i.test(name) && /^(?:[\da-f]{32}|[\da-f]{40}|[\da-f]{64}|[\da-f]{128})$/.test(value))
  );
}

/** `apiKey` and `DB_PASSWORD` name secrets. `passwordLabel` and `tokenUrl` name something about one. */
export function namesSecret(name: string): boolean {
  const parts = wordsOf(name).filter((word) => !/^(?:\d+|value|prod|production|live|base64)$/.test(word));
  const last = parts.at(-1) ?? "";
  const isSecret =
    last === "key"
      ? parts.some((word) => KEY_KINDS.has(word))
      : SECRET_WORDS.has(last) || /.(?:secret|password|token|apikey)$/.test(last);
  return isSecret && !parts.some((word) => PUBLIC_WORDS.has(word));
}

/** The header's value, after its scheme. Elsewhere the word stands for a role or a setting. */
function isAuthorization(name: string, value: string): boolean {
  if (!/^authorization$/i.test(name) || !looksRandom(value)) return false;
  // Basic authentication holds a user and a password, in Base64.
  const [, password] = /^[!-~]+?:([!-~]*)$/.exec(Buffer.from(value, "base64").toString()) ?? [];
  return password === undefined || credentialCertainty("password", password) !== undefined;
}

/** A JWT says itself until when it opens anything. */
function hasExpired(value: string): boolean {
  const [, claims = ""] = /^eyJ[\w-]+\.([\w-]+)\./.exec(value) ?? [];
  const [, seconds] = /"exp": ?(\d+)/.exec(Buffer.from(claims, "base64url").toString()) ?? [];
  return seconds !== undefined && isPast(Number(seconds) * 1000);
}

function isPlaceholder(value: string): boolean {
  return PLACEHOLDER.test(value);
}

/**
 * How sure it is that a value is a credential. `certain` is an issued token, or a random-looking value under a secret's
 * name. `likely` is a chosen password, which looks much like a label. Wording and placeholders are neither.
 */
export function credentialCertainty(name: string | undefined, value: string): "certain" | "likely" | undefined {
  const [issued] = value.match(ISSUED_TOKEN) ?? [];
  if (issued) return isPlaceholder(issued.slice(8)) ? undefined : value.startsWith(issued) ? "certain" : "likely";
  if (
    name === undefined ||
    !(namesSecret(name) || isAuthorization(name, value)) ||
    value.length < 8 ||
    isPlaceholder(value)
  )
    return undefined;
  // A scanner's baseline keeps digests, which open nothing. That of a password can be cracked.
  if (/hashed/i.test(name) && !/pass|pwd/i.test(name)) return undefined;
  // A table of field names gives each in another spelling.
  if (wordsOf(value).join("") === wordsOf(name).join("") && wordsOf(name).length > 1) return undefined;
  if ([PUBLISHABLE, CIPHERTEXT, HEADER_NAME, VARIABLE_NAME].some((form) => form.test(value)) || hasExpired(value))
    return undefined;
  if (
    !/^[!-~]+$/.test(value) ||
    /^(?:[a-z]+:\/\/|[.~]*\/[\w./-]+$|\^|0x[\da-f]{40}$)|\.(?:json|pem|key|txt|crt)$|\\[dws]/i.test(value)
  )
    return undefined;
  // `smtp-key-or-password` describes what belongs there.
  if (
    /^[a-z\d]{1,11}(?:[-_][a-z\d]{1,11}){2,}$/.test(value) &&
    /(?:^|[-_])(?:password|key|token)(?:[-_]|$)/.test(value)
  )
    return undefined;
  // A UUID under the name of a token is as often an identifier.
  if (looksRandom(value))
    return /token$/i.test(name) && /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/.test(value) ? "likely" : "certain";
  return isChosenPassword(name, value) ? "likely" : undefined;
}

/** Words change between letters, digits and capitals seldom. Generated values do so all the time. */
function looksRandom(value: string): boolean {
  const runs = value.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g) ?? [];
  const inWords = runs
    .filter((run) => /^[a-z]{4,}$/i.test(run) && /[aeiouy]/i.test(run) && !/^[a-f]+$/i.test(run))
    .join("").length;
  const isMixed = /\d/.test(value) ? /[a-z]/i.test(value) : runs.length >= 10;
  return value.length >= 12 && isMixed && runs.length >= 5 && inWords < value.length * 0.55;
}

function isChosenPassword(name: string, value: string): boolean {
  const nameWords = wordsOf(name);
  if (!nameWords.some((word) => /(?:secret|pass(?:word|wd|phrase)?|pwd)$/.test(word)) && !/\d{3}/.test(value))
    return false;
  if (/[a-z]/i.test(value) && /\d\d|\d[a-z]{3}|[a-z][!@#$%^&*]+[a-z\d]/i.test(value))
    return !/^[\w-]+(?:[.:][\w-]+){2,}$/.test(value);
  // What is left is only words: a key of a translation, an enum's value, a field's name, or a passphrase.
  if (!/^[a-z]+(?:-[a-z]+)*$/.test(value)) return false;
  const valueWords = wordsOf(value);
  // Kubernetes asks for an entry of a secret by its key.
  if (nameWords.at(-1) === "key" && /^(?:username|password|hostname|database)$/.test(value)) return false;
  if (valueWords.length === 1)
    return nameWords.length > 1 && nameWords.includes("secret") && value !== nameWords.join("");
  return (
    valueWords.length >= 3 &&
    !valueWords.some(
      (word) => SECRET_WORDS.has(word) || PUBLIC_WORDS.has(word) || /^(?:passe?|required|input|field)$/.test(word),
    )
  );
}
