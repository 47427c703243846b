const MEGABYTE = 1024 * 1024;

/** Bounds on input, each far above real use. Past one comes a refusal, never a partial answer. */
export const LIMITS = {
  constitutionSize: MEGABYTE,
  /** Lists and quotes inside one another. */
  markdownNesting: 40,
  yamlAliases: 1000,
  extendsDepth: 32,
  /** Globs that the braces of one glob stand for. */
  braceExpansions: 1000,
  /** Of a file that is searched as text. */
  fileSize: 64 * MEGABYTE,
  /** Of a script that has to be parsed. */
  scriptSize: 4 * MEGABYTE,
  /** Characters of a text, or items of a list, that the model works out. Past it, the value is unknown. */
  valueSize: 4096,
  /** Functions and loop bodies that the model enters while it looks for routes. */
  startupSteps: 50_000,
} as const;

export function inMegabytes(size: number): string {
  return `${size / MEGABYTE} MB`;
}
