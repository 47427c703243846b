import type { Fault, Place } from "../../constitution/article.js";

/** Thrown while compiling an article that cannot work. */
export class ArticleFault extends Error {
  readonly fault: Fault;

  constructor({ file, line }: Place, message: string) {
    super(message);
    this.fault = { file, line, message };
  }
}
