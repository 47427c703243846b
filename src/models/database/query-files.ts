import { importedBy, importsIn } from "../../source/project/import-graph.js";
import { packageNameOf } from "../../source/project/packages.js";
import { Project } from "../../source/project/project.js";
import { readSource, type Source } from "../../source/project/source.js";
import { summary } from "../../source/project/summaries.js";
import { specifiersIn } from "../../source/text/specifiers.js";
import { DATABASE_PACKAGES, METHODS } from "../values/database.js";

/** A model's file imports the library, a barrel the model, and a service the barrel or a base class. */
const MAX_HOPS = 4;

const ANY_METHOD = [...METHODS].map((name) => name.replace("$", "")).join("|");
const METHOD_CALL = new RegExp(String.raw`\b(?:${ANY_METHOD}|sql)\s*[(<\x60]|\(\s*["']\w+["']\s*\)\s*\.`);
/** What may be a query though no import leads to its client: `….order.findMany(`, `Order.findAll(`, and SQL. */
const BY_SHAPE = new RegExp(
  String.raw`(?:\.\w+|\b(?!Object\b|Array\b|Buffer\b|Promise\b)[A-Z]\w*)\s*\.(?:${ANY_METHOD})\(\s*[{)]|\b[A-Z]\w*\.find\w+\(|\.\w+\.\w+(?:Many|First|Unique)\b|\.\$\w+Raw|["'\x60]\s*(?:select|SELECT|update|UPDATE|delete|DELETE|insert|INSERT|with|WITH)\s`,
);

/** Whether a file may hold a query. It spares most of a front end the parsing of all that it imports. */
export function mayHoldQuery({ project, name, text }: Source): boolean {
  if (!METHOD_CALL.test(text)) return false;
  if (BY_SHAPE.test(text) || importsDatabase(text)) return true;
  return importsIn(project, name, text).some((each) => project.deriveFrom(`${MAX_HOPS - 1}${each}`, leadsToDatabase));
}

function importsDatabase(text: string): boolean {
  return specifiersIn(text).some(
    (each) =>
      DATABASE_PACKAGES.has(packageNameOf(each)) || each.includes("prisma") || each.includes("generated/client"),
  );
}

const namesDatabase = summary("databases", (project, name) => importsDatabase(readSource(project, name)?.text ?? ""));

/** The question is the number of hops that are left, then a file. */
function leadsToDatabase(project: Project, question: string): boolean {
  const [hops, name] = [Number(question[0]), question.slice(1)];
  if (namesDatabase(project, name)) return true;
  return (
    hops > 0 && importedBy(project, name).some((each) => project.deriveFrom(`${hops - 1}${each}`, leadsToDatabase))
  );
}
