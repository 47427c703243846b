import type { Credential, Operation, Prefix } from "../../models/openapi/operation.js";
import { enumerate, quote } from "../../source/text/phrases.js";
import type { Change } from "../../models/change.js";

/** Servers that a team's own people use, and no client counts on. */
const FOR_TRIALS =
  /\b(?:localhost|127\.0\.0\.1|0\.0\.0\.0|local|dev|develop(?:ment)?|test(?:ing)?|stag(?:e|ing)|qa|uat|preview|mock)\b/i;

/** A server that a client can no longer use. `paths` holds the paths of those under which the operation is still found. */
export function lostServers(old: Operation, current: Operation, paths: ReadonlySet<Prefix["path"]>): Change[] {
  const hostOf = ({ host }: Prefix): string => host.toLowerCase().replace(/^.*\/\/|:(?:80|443)$/g, "");
  const hosts = current.prefixes.map(hostOf);
  return old.prefixes.flatMap((prefix): Change[] => {
    const host = hostOf(prefix);
    // With no host, a document speaks of whichever one serves it.
    const isHosted = host === "" || hosts.includes(host) || hosts.includes("");
    const [path, isPlain] = [prefix.path, prefix.host.startsWith("http:")];
    const isUpgraded =
      isPlain && current.prefixes.every((each) => hostOf(each) !== host || each.host.startsWith("https:"));
    if (isHosted && paths.has(path) && !(isUpgraded && hosts.includes(host))) return [];
    const isUnsure =
      FOR_TRIALS.test(host) || [host, ...hosts].some((each) => each.includes("{")) || (isHosted && paths.has(path));
    const message = `The server ${quote(prefix.host + (path ?? "") || "/")} was removed. Keep it until its clients have moved.`;
    return [{ at: prefix.at.site, side: "before", message, ...(isUnsure && { isUnsure }) }];
  });
}

/** Credentials that got a client in, and no longer do. `wasGuarded` says that the old operation hinted at some. */
export function lostAccess(
  { security: old }: Operation,
  { security: current }: Operation,
  name: string,
  wasGuarded: boolean,
): Change[] {
  const meets = (carried: readonly Credential[], { means, scopes }: Credential): boolean =>
    carried.some((each) => each.means === means && scopes.every((scope) => each.scopes.includes(scope)));
  const describe = (way: readonly Credential[]): string =>
    enumerate(
      way.map(({ name: scheme, scopes }) => quote(scheme) + (scopes.length > 0 ? ` (${scopes.join(", ")})` : "")),
    );
  return old.ways
    .filter((carried) => !current.ways.some((way) => way.every((needed) => meets(carried, needed))))
    .map((carried) => ({
      at: current.at.site,
      side: "after",
      message:
        carried.length === 0
          ? `${name} now needs authentication, which old clients do not send. Keep it open, or add a new operation.`
          : `${name} no longer lets in a client with ${describe(carried)}. Go on accepting that.`,
      ...(carried.length === 0 && wasGuarded && { isUnsure: true }),
    }));
}
