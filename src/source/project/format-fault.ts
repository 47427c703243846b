/** A contract or a config, such as an OpenAPI document, that cannot be read. The message ends in the remedy. */
export class FormatFault extends Error {
  readonly offset: number;

  constructor(message: string, offset = 0) {
    super(message);
    this.offset = offset;
  }
}
