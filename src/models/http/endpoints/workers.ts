import { foldersAbove, joinName } from "../../../source/project/names.js";
import type { Source } from "../../../source/project/source.js";
import { is, nameOf } from "../../../source/syntax/nodes.js";
import { Tree } from "../../../source/syntax/tree.js";
import { wordsOf } from "../../../source/text/casing.js";
import { evaluate } from "../../values/evaluate.js";
import { propertyOf } from "../../values/members.js";
import type { Argument } from "../../values/value.js";
import { functionsIn } from "../handling/code-handler.js";
import { exportedCode, placesOfExports } from "./exported-code.js";
import { addFetchHandler, addRouteTable, fetchOf } from "./fetch-handlers.js";
import type { EndpointStyle } from "./style.js";
import { vercel } from "./vercel.js";

const CONFIGS = ["wrangler.toml", "wrangler.json", "wrangler.jsonc"];

/** `export default { fetch }`, as Cloudflare Workers, Deno and Bun all take it. */
export const workers: EndpointStyle = {
  name: "Workers",
  signs: [
    /\bfetch\b(?<=(?:^|[{,]|async)\s{0,40}fetch)\s*(?:\([^()]*\)[^;(){}]*\{|[:,}])/m,
    /\b(?:export|as) default\b/,
  ],
  owns: (project, name) => !vercel.owns(project, name),
  declare(frame, registry) {
    const place = placesOfExports(frame).find(({ name }) => name === "default")?.place;
    const handler = place && fetchOf(exportedCode(frame, "default"));
    if (!place || !handler || !isServer(frame.source, handler)) return;
    addRouteTable(registry, propertyOf(evaluate(exportedCode(frame, "default")), "routes"));
    const { parent } = functionsIn(handler)[0]?.node ?? {};
    const isHere = is(parent, "Property", "MethodDefinition") && Tree.of(parent) === frame.source.tree;
    addFetchHandler(registry, handler, isHere ? { node: parent.key, frame } : place);
  },
};

/** A client's `{ fetch(id) { … } }` takes no request, or stands in a file with no sign of a server. */
function isServer({ project, name, text }: Source, handler: Argument): boolean {
  const [first] = functionsIn(handler).at(-1)?.node.params ?? [];
  if (first && !wordsOf(nameOf(first) ?? "?").every((word) => word === "http" || "request".startsWith(word)))
    return false;
  const hasConfig = (folder: string): boolean => CONFIGS.some((base) => project.files.has(joinName(folder, base)));
  return (
    text.includes("Response") ||
    text.includes("ExportedHandler") ||
    (first !== undefined && foldersAbove(name).some(hasConfig))
  );
}
