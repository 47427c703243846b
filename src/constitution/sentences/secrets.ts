import { TEST_FOLDERS } from "../../source/project/roles.js";
import { type Clause, inWords } from "./clause.js";

/** A key or a token alone may be a design token or a key of a map. */
const SECRET = /secret|credential|password|(?:api|private|access|auth) (?:keys?|tokens?)/i;
const KINDS =
  "secret secrets credential credentials password passwords api private access auth key keys token tokens or other including etc etc.";
const MORE =
  "endpoints environment-specific connection strings real sensitive data information values configuration config urls .env database certificates";

/** Tests and samples hold made-up secrets. */
export const NOT_SECRET = [
  "**/*.{test,spec}.*",
  "**/{*_test,e2e,e2e[-_]*,e2etest*}.*",
  "**/.env.test",
  `**/{${TEST_FOLDERS.join()},Tests,e2e,E2E,cypress,playwright,fixtures}/**`,
  "**/*.{example,sample,template,md,mdx}",
];

const read = (): Clause[] => [
  { keys: { use: "no-hardcoded-secrets" }, reports: "hardcoded secrets", exclude: NOT_SECRET, survives: "labels" },
];

/** The two ways to say it: not in the code, and from the environment. */
export const SECRETS = [
  inWords(
    {
      needs: [
        SECRET,
        /\b(?:no|not|never|avoid|forbidden|prohibited|zero)\b/i,
        /hard[- ]?cod|commit|check(?:ed)? in|source|code|repo|version control|\bgit\b/i,
      ],
      words: `${KINDS}
        no not never do ever avoid forbidden prohibited strictly zero allowed hardcode hardcoded hard-code hard-coded hard coded hardcoding commit committed committing
        check checked into store stored appear embed embedded include included put contain source version control git anywhere directly may plaintext`,
      more: `${MORE} logs logged log exposed expose history`,
    },
    // "Never log secrets in code" is about logs alone.
    (sentence) =>
      /\b(?:log|logged|expose|exposed)\b/i.test(sentence) && !/commit|hard|\b(?:code|repo\w*) or\b/i.test(sentence)
        ? undefined
        : read(),
  ),
  inWords(
    {
      needs: [SECRET, /environment var|env(?:ironment)?[- ]vars?|secrets? manager/i],
      words: `${KINDS}
        come comes from store stored load loaded read manage managed keep kept live provided injected supplied configured go via through
        environment variable variables env vars manager managers management only exclusively runtime securely secure`,
      more: `${MORE} vault`,
    },
    read,
  ),
];
