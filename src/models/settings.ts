import { FormatFault } from "../source/project/format-fault.js";
import { baseOf, isScript } from "../source/project/names.js";
import type { Source } from "../source/project/source.js";
import { readTsconfig } from "../source/project/tsconfig.js";
import { type Datum, parseData } from "../source/syntax/datum.js";
import type { Range } from "../source/text/lines.js";
import { argumentsOf, constantOf, enter, evaluate, resultOf } from "./values/evaluate.js";
import { Frame } from "./values/frame.js";
import { elementsOf, memberOf, propertiesOf, propertyOf } from "./values/members.js";
import { exportValue } from "./values/modules.js";
import { lastCallOf, namesOf, type ObjectValue, type Value } from "./values/value.js";

/** What a config says of one key. `range` is the key, or else the nearest one around it that the file has. */
export type Setting = { range: Range } & (
  | { state: "set"; value: unknown }
  | { state: "unset" }
  /** `why` completes "It was not checked, as …". */
  | { state: "unknown"; why: string }
);

/** Reads a key from a JSON, YAML or JavaScript config without running it. Throws if the file does not parse. */
export function settingIn(source: Source, keys: readonly string[]): Setting {
  const own = isScript(source.name) ? inScript(source, keys) : inData(source, keys);
  const [first, option = "", ...rest] = keys;
  const isInheritable =
    /^[jt]sconfig\b.*\.json$/.test(baseOf(source.name)) && first === "compilerOptions" && rest.length === 0;
  if (own.state !== "unset" || !isInheritable) return own;

  const { options, missingBase } = readTsconfig(source.project, source.name);
  const value = (options as Record<string, unknown>)[option];
  const range = dataOf(source)?.get("extends")?.range ?? own.range;
  if (value !== undefined) return { state: "set", value, range };
  return missingBase ? { state: "unknown", why: `\`${missingBase}\` is not installed`, range } : own;
}

/** Throws if the file does not parse. */
export function dataOf(source: Source): Datum | undefined {
  const { root, fault } = source.derive(parseData);
  if (fault && source.text.trim() !== "")
    throw new FormatFault(`it does not parse (${fault.reason}). Correct the syntax`, fault.offset);
  return root;
}

function inData(source: Source, keys: readonly string[]): Setting {
  let [datum, range] = [dataOf(source), source.lines.rangeOf(1)];
  for (const key of keys) {
    datum = datum?.get(key);
    range = datum?.range ?? range;
  }
  return datum ? { state: "set", value: plain(datum), range } : { state: "unset", range };
}

function plain({ content, items, isMapping }: Datum): unknown {
  return isMapping ? {} : Array.isArray(content) ? items.map((item) => item.text) : content;
}

const COMPUTED = "its value is computed";

function inScript(source: Source, keys: readonly string[]): Setting {
  const frame = Frame.of(source);
  const read = (value: Value, rest: readonly string[], range: Range): Setting => {
    const [key, ...below] = rest;
    if (key === undefined) {
      const items = elementsOf(value)?.map(constantOf);
      if (value.kind === "constant" || value.kind === "object" || items?.every((item) => item !== undefined))
        return { state: "set", value: value.kind === "constant" ? value.value : (items?.map(String) ?? {}), range };
      return { state: "unknown", why: COMPUTED, range };
    }
    const { objects, isOpen } = layersOf(value);
    const found = objects.toReversed().flatMap((object) => {
      const property = propertyOf(object, key);
      const at = property?.frame.source === source ? (property.node.parent ?? property.node).range : range;
      return property ? read(memberOf(object, key), below, at) : [];
    });
    const mayInherit = isOpen || objects.some((object) => propertiesOf(object).rest.length > 0);
    const otherwise: Setting = mayInherit
      ? { state: "unknown", why: COMPUTED, range }
      : (found[0] ?? { state: "unset", range });
    return found.find(({ state }) => state !== "unset") ?? otherwise;
  };
  return read(exportValue(frame, "default"), keys, source.lines.rangeOf(1));
}

/** Calls that give back what they are given. Any other may add settings of its own. */
const TRANSPARENT = /^(?:define\w*(?:Config|Project)|mergeConfig)$/;
const MAX_WRAPPERS = 8;

/** The objects that make up a config, the last of which wins. */
function layersOf(value: Value, depth = 0): { objects: ObjectValue[]; isOpen: boolean } {
  if (value.kind === "object") return { objects: [value], isOpen: false };
  const call = lastCallOf(value);
  const inner =
    depth > MAX_WRAPPERS
      ? []
      : value.kind === "function"
        ? [resultOf(enter(value, []))]
        : call
          ? argumentsOf(call).map(evaluate)
          : [];
  const layers = inner.map((each) => layersOf(each, depth + 1));
  const isTransparent =
    value.kind === "function" || (value.kind === "external" && TRANSPARENT.test(namesOf(value).at(-1) ?? ""));
  return {
    objects: layers.flatMap(({ objects }) => objects),
    isOpen: !isTransparent || layers.length === 0 || layers.some(({ isOpen }) => isOpen),
  };
}

/** A setting that could not be read, as a place to tell of. */
export function doubtsOf(setting: Setting | undefined, key: string): { range: Range; message: string }[] {
  return setting?.state === "unknown"
    ? [{ range: setting.range, message: `\`${key}\` was not checked, as ${setting.why}.` }]
    : [];
}
