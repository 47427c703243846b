/** What a part of a package does. */
export type Role =
  /** Refuses an anonymous caller, by answering or throwing. */
  | "authenticates"
  /** Tells who is calling, and refuses nobody. */
  | "identifies"
  /** Middleware that is no guard, such as a body parser. */
  | "lets all pass"
  /** CORS middleware. */
  | "allows origins"
  /** Makes a handler that always runs the function that it is given. */
  | "wraps"
  /** Hands a request to routes of its own, as tRPC's adapters do. */
  | "serves routes"
  /** Checks a protocol's messages by itself, such as those of OAuth or GraphQL. */
  | "speaks protocol"
  /** Gives a part of the current request, as Next.js's `cookies()` does. */
  | "reads request"
  /** Gives a `member` of its first argument, as h3's `readBody(event)` does. */
  | "reads member"
  /** Ends the request by throwing, as Next.js's `redirect()` does. */
  | "throws reply"
  | "validates"
  /** A schema that checks nothing, such as `z.any()`. */
  | "accepts anything"
  /** Throws unless its first argument is true. */
  | "asserts"
  /** Parses or decodes a value, and checks nothing. */
  | "converts"
  /** Its result holds none of its arguments' text, so taint ends there. */
  | "carries nothing"
  | "queries"
  | "runs SQL"
  | "escapes for SQL"
  | "runs shell"
  /** Takes a list of arguments, and starts a shell only when told to. */
  | "runs program"
  | "escapes for shell"
  | "sends HTTP"
  | "logs";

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
