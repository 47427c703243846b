import { createRule } from "../../src/engine/create-rule.js";
import { oneOf } from "../../src/engine/rule-options.js";
import { API_RULE, handlersIn, neighboursOf } from "../../src/models/api.js";
import { carriersOf, customary, errorBodiesOf, usual } from "../../src/models/http/conventions.js";
import { serves } from "../../src/models/http/kinds.js";
import type { Handler, Response } from "../../src/models/http/model.js";
import { isProbe } from "../../src/models/http/paths.js";

const has = ({ fields }: Response, ...path: string[]): boolean =>
  fields.some(({ name, parents }) => [...parents, name].join() === path.join());

const SHAPES = {
  envelope: {
    name: "`{ error: { code, message } }`",
    fits: (body: Response) =>
      has(body, "error", "message") || body.fields.some(({ name, holds }) => name === "error" && holds === "data"),
  },
  problem: {
    name: "RFC 9457's `{ type, title, status, detail }`",
    fits: (body: Response) => has(body, "title") || (has(body, "type") && has(body, "detail")),
  },
};

export default createRule({
  ...API_RULE,
  name: "consistent-error-shape",
  description: "error bodies that are shaped unlike the others",
  options: { shape: oneOf(["usual", "envelope", "problem"], "usual") },
  check({ source, options: { shape }, settings, report }) {
    // A protocol gives its errors their shape, and a probe or a webhook's sender reads only the status.
    const isForClients = (handler: Handler): boolean =>
      !serves(handler, settings, "rpc", "callback", "webhook") &&
      !(handler.routes.length > 0 && handler.routes.every(isProbe));
    const bodies = errorBodiesOf(handlersIn(source).filter(isForClients)).filter(({ at }) => at.file === source.name);
    if (shape !== "usual") {
      for (const body of bodies)
        if (!SHAPES[shape].fits(body)) report(body.at, `This error has a shape of its own. Use ${SHAPES[shape].name}.`);
      return;
    }
    const others = bodies.length > 0 ? errorBodiesOf(neighboursOf(source)).map(carriersOf) : [];
    const habit = usual(others.map(([first]) => first));
    // Where nearly all have both `error` and `message`, a client may rely on either.
    const accepted = customary(others);
    for (const body of bodies) {
      if (!habit || carriersOf(body).some((carrier) => accepted.includes(carrier))) continue;
      const isNested = carriersOf(body).includes(habit.replace(/ }$/, ": { … } }"));
      report(
        body.at,
        `Clients must handle this error apart from the others. Use \`${habit}\`${isNested ? " with a text" : ""}, as they do.`,
      );
    }
  },
});
