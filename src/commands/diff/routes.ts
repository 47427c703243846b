import { hasKnownPath, RouteIndex } from "../../models/http/matching.js";
import { serverOf } from "../../models/http/server-cache.js";
import type { Project } from "../../source/project/project.js";
import { type Change, type Comparison, faultAt, WAS_REMOVED } from "../../models/change.js";

export function compareRoutes(before: Project, after: Project): Comparison {
  const [old, current] = [serverOf(before), serverOf(after)];
  const oldIndex = new RouteIndex(old.routes.filter(hasKnownPath));
  const index = new RouteIndex(current.routes.filter(hasKnownPath));
  const faults = current.unparsed.map((name) => faultAt(name, "after", "it does not parse. Correct the syntax"));
  const gone = old.routes.filter((route) => {
    // A wildcard that was there before did not stand in for this route then, and does not now.
    const successors = index.serving(route);
    const bystanders = oldIndex.serving(route).filter(({ path }) => path !== route.path && path.includes("*"));
    const isServed = successors.some(({ path }) => !bystanders.some((each) => each.path === path));
    // A function that a client calls is shipped with that client, and held to it by its types.
    return route.name === undefined && hasKnownPath(route) && !isServed && !current.unparsed.includes(route.at.file);
  });
  // What became dynamic may still be served, which is for a person to say.
  const isHidden = ({ path }: { path: string }): boolean =>
    faults.length === 0 && current.mayHide(path) && !old.mayHide(path);
  const changes = gone.map(({ method, path, at, isComplete }): Change => {
    const name = `\`${method} ${isComplete ? "" : "…"}${path}\``;
    return isHidden({ path })
      ? {
          at,
          side: "before",
          message: `${name} is no longer in sight, and some routes are now computed. Check that it is served.`,
          isUnsure: true,
        }
      : { at, side: "before", message: `${name} ${WAS_REMOVED}` };
  });
  return { files: [...old.routes, ...current.routes].map(({ at }) => at.file), changes, faults };
}
