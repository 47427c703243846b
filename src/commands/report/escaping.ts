/** One line that a terminal shows as it is: no escape sequence, no line break, no change of direction. */
export function printable(text: string): string {
  return text.replace(/[\t\n\r]/g, " ").replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, "\uFFFD");
}

/** Text that Markdown shows as written, also inside a table. Code spans stay code. */
export function markdownText(text: string): string {
  const escape = (plain: string): string =>
    plain
      .replace(/[\\`*_[\]|~#!$@]/g, "\\$&")
      .replace(/&/g, "&amp;")
      .replace(/</g, "&lt;")
      .replace(/>/g, "&gt;");
  return printable(text)
    .split(/(?<!`)`([^`<|]+)`(?!`)/)
    .map((part, index) => (index % 2 ? markdownCode(part) : escape(part)))
    .join("");
}

export function markdownCode(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = /^`|`$/.test(text) ? " " : "";
  return fence + padding + printable(text).replaceAll("|", "\\|") + padding + fence;
}

/** A run of backticks longer than any in the text. */
export function fenceFor(text: string, least = 3): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least));
}
