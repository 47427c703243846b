import type { Call } from "../../../source/syntax/nodes.js";
import { argumentsOf, textOf } from "../../values/evaluate.js";
import type { Expression } from "../../values/value.js";
import { segmentsOf } from "../paths.js";
import { addExtras, flatten, type Router } from "../routing/router.js";

/** `router.param("id", load)` runs for that router's routes and mounts whose path has `:id`, after its other middleware. */
export function addParameterHook(router: Router, call: Expression<Call>): void {
  const [first, ...hooks] = argumentsOf(call);
  const names = flatten(first ? [first] : []).map((each) => `:${textOf(each) ?? ""}`);
  addExtras(router, hooks, {
    call,
    runsFor(_route, _method, way) {
      const paths = [
        ...router.declarations.flatMap(({ declaration }) => (declaration.call === way ? declaration.path : [])),
        ...router.children.flatMap(({ mount }) => (mount.call === way ? mount.paths : [])),
      ];
      if (names.includes(":") || paths.some(({ texts }) => texts.length === 0)) return undefined;
      return paths.some(({ texts, at }) =>
        texts.every((text) => segmentsOf(text, at).some((segment) => names.includes(segment.text))),
      );
    },
  });
}
