import { RouteIndex } from "../../models/http/matching.js";
import { contractAt, documentNames } from "../../models/openapi/contracts.js";
import { lostServers, lostAccess } from "./access.js";
import { count, quote } from "../../source/text/phrases.js";
import type { Project } from "../../source/project/project.js";
import { FormatFault } from "../../source/project/format-fault.js";
import type { Contract, DocumentedRoute } from "../../models/openapi/routes.js";
import { type Change, type Comparison, faultAt } from "../../models/change.js";
import { OperationComparer } from "./operations.js";
import { SchemaComparer } from "../../models/openapi/compatibility/index.js";
import { removalOf } from "./retirement.js";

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
  const results = olds
    .filter((old) => !faults.some(({ at }) => at.file === nameOf(old)))
    // An operation may have moved to a new document. A copy in an old one does not keep it alive.
    .map((old) => compareContract(old, [...currents.filter((contract) => nameOf(contract) === nameOf(old)), ...added]));
  const undescribed = results.reduce((sum, result) => sum + result.undescribed, 0);
  return {
    files: [...olds, ...currents].flatMap(({ document }) => [...document.files]),
    changes: results.flatMap(({ changes }) => changes),
    faults,
    notes:
      undescribed > 0
        ? [
            `Taken as safe: ${count(undescribed, "place")} that differ only for values that the schema allowed but did not describe, such as a field that it did not name.`,
          ]
        : [],
  };
}

function compareContract(old: Contract, heirs: readonly Contract[]): { changes: Change[]; undescribed: number } {
  const changes: Change[] = [];
  const successors = heirs.map(({ document, routes }) => {
    const schemas = new SchemaComparer(old.document.references, document.references);
    return { document, routes: new RouteIndex(routes), schemas, operations: new OperationComparer(schemas) };
  });

  for (const route of old.routes.filter((each) => each === each.handler.routes[0])) {
    const name = quote(`${route.method} ${route.path}`);
    const served = (route.handler.routes as DocumentedRoute[]).flatMap((each) =>
      successors.flatMap((successor) =>
        successor.routes
          .serving(each)
          .flatMap((heir) => (heir.method === route.method ? { under: each, heir, successor } : [])),
      ),
    );
    const [first] = served;
    if (!first) {
      changes.push(removalOf(route.operation.at, name));
      continue;
    }
    const [was, now] = [route.operation, first.heir.operation];
    const paths = new Set(served.map(({ under }) => under.prefix.path));
    changes.push(...lostServers(was, now, paths), ...lostAccess(was, now, name, route.authentication === "yes"));
    first.successor.operations.compare(was, now, name);
  }

  const { webhooks } = old.document;
  const hooked = successors.find(({ document }) => document.webhooks.length > 0);
  const unheard = new SchemaComparer(old.document.references, old.document.references);
  (hooked?.operations ?? new OperationComparer(unheard)).compareHooks(
    webhooks,
    hooked?.document.webhooks ?? [],
    "webhook",
  );
  const comparers = [...successors.map(({ schemas }) => schemas), unheard];
  return {
    changes: [...changes, ...comparers.flatMap((each) => each.changes)],
    undescribed: comparers.reduce((sum, { undescribed }) => sum + undescribed.size, 0),
  };
}
