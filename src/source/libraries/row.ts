/** What a part of a package does. */
export type Role =
  | "sends HTTP"
  | "logs"
  | "allows origins"
  | "queries"
  | "runs shell"
  | "runs program"
  | "runs SQL"
  | "escapes for shell"
  | "escapes for SQL"
  | "carries nothing"
  | "reads request"
  | "reads member"
  | "throws reply"
  | "serves routes"
  | "wraps"
  | "validates"
  | "asserts"
  | "accepts anything"
  | "converts"
  | "speaks protocol"
  | "authenticates"
  | "identifies"
  | "lets all pass";

/** One fact about one or more packages. */
export interface Row {
  /** Import specifiers or package names, between spaces. `*` stands for any run of characters, and `globalThis` for no import. */
  packages: string;
  /**
   * The access path from the import to the value, such as `create().get`. `*` is one name, `**` is any steps or none, and
   * braces hold choices. It is `**` if left out, and the import itself is "".
   */
  path?: string;
  role: Role;
  /** For "reads member": the member of its first argument that it gives. */
  member?: string;
  /** What `init` calls a project's choice of its first package. */
  name?: string;
  /** What prose calls its first package, in lower case. */
  word?: string;
  /** An option of the call that takes the role away, where it has this value: `{ credentialsRequired: false }`. */
  unless?: Readonly<Record<string, unknown>>;
}
