import type { Linter } from "eslint";
import { isOurRule, NAMESPACE } from "../engine/comments/directives.js";
import { PACKAGE_NAME } from "../package.js";
import { isScript } from "../source/project/names.js";
import type { Config } from "./flat-config.js";
import { withWholeFile } from "./processors.js";

const TARGETING = new Set(["name", "basePath", "files", "ignores"]);

/** One of the user's config objects, taken apart. */
interface UserConfig {
  /** Applies as it is: global ignores. */
  global?: Config;
  /** What is about other plugins, and must stay off the files that only the constitution brings to ESLint. */
  theirs?: Config;
  /** What is about articles, or about how ESLint treats comments. It applies to every file that it matches. */
  shared?: Config;
}

export function splitConfig(config: Config): UserConfig {
  const keys = Object.keys(config).filter((key) => key !== "name" && key !== "basePath");
  if (keys.length === 0 || (keys.length === 1 && config.ignores)) return { global: config };
  const target = pick(config, (key) => TARGETING.has(key));
  const isOurPlugin = (key: string): boolean => key === NAMESPACE && config.plugins?.[key]?.meta?.name === PACKAGE_NAME;
  const shared = withoutEmpty({
    rules: pick(config.rules, isOurRule),
    settings: pick(config.settings, (key) => key === NAMESPACE),
    linterOptions: config.linterOptions,
  });
  const theirs = withoutEmpty({
    ...pick(config, (key) => !TARGETING.has(key) && key !== "linterOptions"),
    // The plugin that holds the articles has the bundled rules too, and a name may be registered only once.
    plugins: pick(config.plugins, (key) => !isOurPlugin(key)),
    rules: pick(config.rules, (key) => !isOurRule(key)),
    settings: pick(config.settings, (key) => key !== NAMESPACE),
  });
  if (theirs) return { shared: shared && { ...target, ...shared }, theirs: { ...target, ...theirs } };
  if (shared?.rules ?? shared?.settings) return { shared: { ...target, ...shared } };
  // It sets nothing for rules, and may still bring files to ESLint. With only `ignores` left, it would ignore them everywhere.
  const files = shared ? config.files?.map((entry) => [...[entry].flat(), isScript]) : config.files;
  return { shared: shared && { ...target, ...shared }, theirs: { ...target, ...(files && { files }), rules: {} } };
}

/** Gives a config's processor, which may be named and registered in another, a view of the whole file. */
export function seeingWholeFiles(config: Config, all: readonly Config[], wanted: (file: string) => boolean): Config {
  const processor = typeof config.processor === "string" ? findProcessor(config.processor, all) : config.processor;
  return processor ? { ...config, processor: withWholeFile(processor, wanted) } : config;
}

function findProcessor(id: string, configs: readonly Config[]): Linter.Processor | undefined {
  const [plugin, name] = [id.slice(0, id.lastIndexOf("/")), id.slice(id.lastIndexOf("/") + 1)];
  return configs.map(({ plugins }) => plugins?.[plugin]?.processors?.[name]).find(Boolean);
}

function pick<T extends object>(record: T | undefined, keep: (key: string) => boolean): T {
  return Object.fromEntries(Object.entries(record ?? {}).filter(([key]) => keep(key))) as T;
}

function withoutEmpty(config: Config): Config | undefined {
  const isEmpty = (value: unknown): boolean => typeof value === "object" && Object.keys(value ?? {}).length === 0;
  const kept = Object.entries(config).filter(([, value]) => value !== undefined && !isEmpty(value));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}
