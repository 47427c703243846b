export type Paint = Record<"bold" | "dim" | "red" | "green" | "yellow", (text: string) => string>;

/** Colour on a terminal, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isOn =
    !NO_COLOR && (FORCE_COLOR === undefined ? stream.isTTY && TERM !== "dumb" : !/^(?:0|false)$/.test(FORCE_COLOR));
  const style = (code: number) => (text: string) => (isOn ? `\x1b[${code}m${text}\x1b[0m` : text);
  return { bold: style(1), dim: style(2), red: style(31), green: style(32), yellow: style(33) };
}
