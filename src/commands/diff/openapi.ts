import { RouteIndex } from "../../models/http/matching.js";
import { contractAt, documentNames } from "../../models/openapi/contracts.js";
import { jsonOf, type Operation, type Parameter } from "../../models/openapi/document.js";
import type { Contract } from "../../models/openapi/routes.js";
import { FormatFault } from "../../source/project/format-fault.js";
import type { Project } from "../../source/project/project.js";
import { type Change, type Comparison, faultAt } from "./change.js";
import { SchemaComparer } from "./schemas.js";

export function compareOpenapi(before: Project, after: Project): Comparison {
  const faults: Change[] = [];
  const contractsOf = (project: Project, side: Change["side"]): Contract[] =>
    documentNames(project).flatMap((name) => {
      const contract = contractAt(project, name);
      if (!(contract instanceof FormatFault)) return contract ?? [];
      faults.push(faultAt(name, side, contract.message, contract.offset));
      return [];
    });
  const [olds, currents] = [contractsOf(before, "before"), contractsOf(after, "after")];
  const nameOf = ({ document }: Contract): string => document.name;
  const added = currents.filter((contract) => !olds.map(nameOf).includes(nameOf(contract)));
  const comparer = new SchemaComparer();

  for (const old of olds.filter((contract) => !faults.some(({ at }) => at.file === nameOf(contract)))) {
    // An operation may have moved to a new document. A copy in an old one does not keep it alive.
    const heirs = [...currents.filter((contract) => nameOf(contract) === nameOf(old)), ...added];
    const index = new RouteIndex(heirs.flatMap(({ routes }) => routes));
    for (const route of old.routes.filter((each) => each === each.handler.routes[0])) {
      const name = `\`${route.method} ${route.path}\``;
      const heir = route.handler.routes
        .flatMap((each) => index.serving(each))
        .find(({ method }) => method === route.method);
      if (heir) compareOperations(route.operation, heir.operation, name, comparer);
      else
        comparer.changes.push({
          at: route.at,
          side: "before",
          message: `${name} was removed. Restore it, and deprecate it first.`,
        });
    }
  }
  return {
    files: [...olds, ...currents].flatMap(({ document }) => [...document.files]),
    changes: comparer.changes,
    faults,
  };
}

function compareOperations(old: Operation, current: Operation, name: string, comparer: SchemaComparer): void {
  for (const parameter of current.parameters) {
    const was = old.parameters.find((each) => keyOf(each, old) === keyOf(parameter, current));
    const subject = `\`${parameter.name}\` of ${name}`;
    if (parameter.isRequired && !was?.isRequired && parameter.place !== "path")
      comparer.madeRequired(parameter.at, subject);
    if (was)
      comparer.compare(was.schema, parameter.schema, {
        flow: "request",
        owner: name,
        path: parameter.name,
        at: parameter.at,
      });
  }
  if (current.body?.isRequired && !old.body?.isRequired) comparer.madeRequired(current.body.at, `The body of ${name}`);
  if (old.body && current.body)
    comparer.compare(jsonOf(old.body), jsonOf(current.body), {
      flow: "request",
      owner: name,
      path: "",
      at: current.body.at,
    });

  for (const was of old.replies) {
    const reply = current.replies.find(({ status }) => status === was.status || status === `${was.status.charAt(0)}XX`);
    const isEmptied = reply?.isKnown && was.schemas.size > 0 && reply.schemas.size === 0;
    if (was.status.startsWith("2") && (!reply || isEmptied)) {
      const message = `${name} no longer answers ${was.status}${reply ? " with a body" : ""}. Restore that response.`;
      comparer.changes.push({ at: (reply ?? current).at.site, side: "after", message });
    } else if (reply)
      comparer.compare(jsonOf(was), jsonOf(reply), { flow: "response", owner: name, path: "", at: reply.at });
  }
}

/** A path's parameters are known by their position, and headers have no case. */
function keyOf({ name, place }: Parameter, { pathAt }: Operation): string {
  if (place === "path") return String(pathAt.key.split(`{${name}}`)[0]?.split("{").length);
  return `${place} ${place === "header" ? name.toLowerCase() : name}`;
}
