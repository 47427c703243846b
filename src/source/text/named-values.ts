/** A value that a text puts under a name, which may be a secret's. */
interface NamedValue {
  name: string;
  value: string;
  start: number;
  /** The two may only happen to stand together, so the value must itself look generated. */
  isLoose: boolean;
}

/** One way to write such a pair. */
interface Form {
  /** Has the groups `name` and `value`. */
  pattern: RegExp;
  /** A quick test that a text must pass first. */
  sign?: RegExp;
  files?: RegExp;
  isLoose?: true;
}

const WORD = "(?:secret|pass|pwd|token|key|credential)";
const NAME = String.raw`(?<name>[\w$.:-]{0,40}?${WORD}[\w$-]{0,20})`;
const TOKEN = String.raw`(?<value>[\w.~+/-]{12,4096}=*)`;
const QUOTE = "[\"'`]";
const STRING = String.raw`(?<quote>${QUOTE})(?<value>[^\s"'\x60]{8,4096})\k<quote>`;

/** The fields of a record, in YAML, JSON or XML. A value with no quotes ends its line or its element, where code would go on. */
const NAME_FIELD = String.raw`\b(?:Parameter)?(?:name|key)(?:["']?\s*[:=]\s*["']?|>)${NAME}(?![\w$-])`;
const VALUE_FIELD = String.raw`\b(?:(?:Parameter)?value(?:["']?\s*[:=][ \t]*|>)|string>)["']?(?<value>(?<=["'>])[^\s"'<]{8,4096}(?=["'<])|(?<=: )[\w+/=!@%^~-]{8,4096}(?=[ \t]*(?:#|$)))`;
/** Text in which no record ends, and no other starts. */
const SAME_RECORD = String.raw`(?:(?!\n\s*-\s|\n\s*\n|\bname\b)[^{}<>]){0,200}?`;

const pattern = (source: string): RegExp => new RegExp(source, "dgim");

const FORMS: Form[] = [
  {
    // `name = "value"`, `name: string = 'value'`, `"name": "value"` and `env.NAME || "value"`, but no comparison.
    pattern: pattern(
      String.raw`(?<![\w$-])(?<name>[\w$-]{0,40}?${WORD}[\w$-]{0,20})(?:["']\]?)?\s*(?::\s*\w+\s*)?(?:=>|:=|[:=]|\|\||\?\?)\s*${STRING}(?!\s*[=!]=)`,
    ),
    sign: /(?:secret|pass|pwd|token|key|credential)[^\n]{0,80}?[:=|?>]\s*["'`][^\s"'`]{8}/i,
  },
  {
    // `NAME=value` and `name: value`, in formats that need no quotes.
    pattern:
      /^[ \t-]*(?:export |ENV |ARG )?(?<name>[\w./:-]{1,80}?)[ \t]*(?::[ \t]|=)[ \t]*(?<value>[^\s"'`#&*|>][^\s"'`]{7,4096})[ \t]*(?:#.*)?$/dgm,
    files: /\.(?:ya?ml|ini|conf|cfg|properties|sh|bash|npmrc)$|\.env\b[^/]*$|(?:^|\/)Dockerfile[^/]*$/,
  },
  {
    // `Authorization: "Bearer value"`, `-H "Authorization: Basic value"` and `set("Authorization", "token value")`.
    pattern: pattern(
      String.raw`(?<name>authorization)["'\]]{0,2}\s*(?:=>|[:=,])\s*${QUOTE}?(?:[a-z-]{3,12} )?${TOKEN}(?=["'\x60]|[ \t]*$)`,
    ),
    isLoose: true,
  },
  {
    // A whole header in one string, as in `-H "X-Api-Key: value"`.
    pattern: pattern(String.raw`(?<=${QUOTE})${NAME}: ${TOKEN}${QUOTE}`),
    sign: /(?:key|token|secret): [\w.~+/-]{12,4096}=*["'`]/i,
    isLoose: true,
  },
  {
    // `<password>value</password>` and `<string name="api_key">value</string>`.
    pattern: pattern(
      String.raw`<(?:\w+ name=["'])?${NAME}["']?(?: [^<>]{0,200})?>\s*(?:<!\[CDATA\[)?(?<value>[^\s<>]{8,4096}?)(?:\]\]>)?\s*</`,
    ),
    files: /\.(?:xml|config|props|targets|\w+proj|pubxml|resx)$/i,
  },
  {
    // A record's name and then its value, as Kubernetes, CloudFormation, property lists and XML settings have them.
    pattern: pattern(String.raw`${NAME_FIELD}(?:</\w+)?${SAME_RECORD}(?:>\s*<)?${VALUE_FIELD}`),
    sign: /value|<\/key>/i,
  },
  {
    // The same in the other order, from the record's start.
    pattern: pattern(String.raw`(?:[{-]|<\w+)\s+["']?${VALUE_FIELD}${SAME_RECORD}${NAME_FIELD}`),
    sign: /(?:[{-]|<\w+)\s+["']?value/i,
  },
  {
    // A block under the name, as in Terraform's `variable "db_password" { default = "value" }`.
    pattern: pattern(
      String.raw`(?<![\w$-])${NAME}["']?:?\s*\{${SAME_RECORD}\b(?:default(?:Value)?|value)["']?\s*[:=]\s*${STRING}`,
    ),
    sign: /(?:default|value)["']?\s*[:=]\s*["'][^\s"']{12}/i,
    isLoose: true,
  },
  {
    // A setter's arguments or a pair, as in `headers.set("x-api-key", "value")` and `define("DB_PASSWORD", "value")`.
    pattern: pattern(
      String.raw`(?:\b(?:set|add|put|get|append|header|define)\w{0,20}\(|\[)\s*${QUOTE}${NAME}${QUOTE},\s*${STRING},?\s*[)\]]`,
    ),
    sign: /["'`],\s*["'`][^\s"'`]{12,4096}["'`],?\s*[)\]]/,
    isLoose: true,
  },
  {
    // A flag or a directive: `--token value`, `ENV API_TOKEN value`, `proxy_set_header X-Api-Key value`.
    pattern: pattern(String.raw`(?:(?<=\s)--|^ENV |_header )${NAME}[ =]["']?${TOKEN}(?![^\s"';\x60])`),
    sign: /(?:--|ENV |_header )[\w-]{0,40}(?:secret|password|token|key)[ =]/i,
    isLoose: true,
  },
  {
    // A URL's query. The token of a link to a picture or a download opens that file alone, and is made to be handed out.
    pattern: pattern(
      String.raw`[?&](?:amp;)?${NAME}=(?<!\.(?:png|jpe?g|gif|svg|webp|avif|mp[34]|pdf|zip)\?[^\s"'\x60]{0,500})(?<value>[\w.~%-]{12,4096})`,
    ),
    sign: /[?&;][\w-]{0,40}(?:secret|password|token|key)=[\w.~%-]{12}/i,
    isLoose: true,
  },
];

export function namedValuesIn(fileName: string, text: string): NamedValue[] {
  return FORMS.filter(({ files, sign }) => (files?.test(fileName) ?? true) && (sign?.test(text) ?? true)).flatMap(
    (form) =>
      Array.from(text.matchAll(form.pattern), ({ groups: { name = "", value = "" } = {}, indices }) => ({
        name,
        value,
        start: indices?.groups?.value?.[0] ?? 0,
        isLoose: form.isLoose ?? false,
      })),
  );
}
