import { parseArgs } from "node:util";
import type { Catalog } from "../engine/create-rule.js";
import { enumerate } from "../source/text/phrases.js";
import { Refusal } from "../source/text/refusal.js";
import { didYouMean } from "../source/text/spelling.js";

export const EXIT = { clear: 0, violated: 1, failed: 2 } as const;

interface Flag {
  /** The name of its value, if it takes one. */
  value?: string;
  choices?: readonly string[];
  /** Given twice, its values are joined by a comma. */
  isList?: true;
  short?: string;
  help: string;
}

type Flags = Record<string, Flag>;

export type Values<F extends Flags> = {
  [Name in keyof F]?: F[Name] extends { choices: readonly (infer Choice)[] }
    ? Choice
    : F[Name] extends { value: string }
      ? string
      : boolean;
};

interface Definition<F extends Flags> {
  usage: string;
  about: string;
  flags: F;
  /** How many arguments it takes besides flags. By default, any number. */
  operands?: number;
  run(flags: Values<F>, operands: string[], catalog: Catalog): number | Promise<number>;
}

export type Command = (args: string[], catalog: Catalog) => number | Promise<number>;

export const LOCATION_FLAGS = {
  constitution: { value: "FILE", help: "Use this constitution instead of searching for one" },
  root: { value: "FOLDER", help: "Take scopes as relative to this folder" },
} as const;

export function defineCommand<const F extends Flags>(definition: Definition<F>): Command {
  const flags: Flags = { ...definition.flags, help: { short: "h", help: "Show this help" } };
  return (args, catalog) => {
    const { values, positionals } = parse(args, flags);
    if (values.help) {
      process.stdout.write(
        `Usage: constitution ${definition.usage}\n\n${definition.about}\n\n${describeFlags(flags)}\n`,
      );
      return EXIT.clear;
    }
    if (definition.operands !== undefined && positionals.length !== definition.operands) {
      throw new Refusal(`Usage: constitution ${definition.usage}`);
    }
    return definition.run(values as Values<F>, positionals, catalog);
  };
}

function parse(args: string[], flags: Flags): { values: Record<string, unknown>; positionals: string[] } {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    const names = Object.keys(flags).map((name) => `--${name}`);
    if (!flag)
      throw new Refusal(
        `There is no flag ${token.rawName}.${didYouMean(token.rawName, names) || " See --help. Put `--` before a path that starts with a dash."}`,
      );
    if (!flag.value && token.value !== undefined) throw new Refusal(`${token.rawName} takes no value.`);
    if (flag.value && (!token.value || (!token.inlineValue && token.value.startsWith("--"))))
      throw new Refusal(`${token.rawName} needs a value: ${token.rawName} ${flag.value}`);
    if (flag.choices && !flag.choices.includes(token.value ?? ""))
      throw new Refusal(`${token.rawName} takes ${enumerate(flag.choices, "or")}.`);
  }
  for (const name of Object.keys(values).filter((each) => flags[each]?.isList))
    values[name] = tokens
      .flatMap((token) => (token.kind === "option" && token.name === name && token.value) || [])
      .join();
  return { values, positionals };
}

function describeFlags(flags: Flags): string {
  const rows = Object.entries(flags).map(([name, { value, short, choices, help }]) => ({
    name: `${short ? `-${short}, ` : "    "}--${name}${value ? ` ${value}` : ""}`,
    help: choices ? `${help}: ${choices.join(", ")}` : help,
  }));
  const width = Math.max(...rows.map(({ name }) => name.length));
  return rows.map(({ name, help }) => `  ${name.padEnd(width)}  ${help}`).join("\n");
}
