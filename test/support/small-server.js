import { ban, constitution } from "./articles.js";

export const lawsWith = (...articles) => `---\nextends: [api, security]\n---\n${constitution(...articles)}`;

const app = (prefix, ...middleware) => `import express from "express";
import { rateLimit } from "express-rate-limit";
import { users } from "./users.js";
import { validate } from "./validate.js";
const app = express();
app.use(rateLimit());
app.use("${prefix}", ${[...middleware, "users"].join(", ")});
`;
const users = (path, from) => `import { Router } from "express";
import { create } from "${from}";
export const users = Router();
users.post("${path}", create);
`;
const handler = (reply) => `export async function create(req, res) {
  try {
    res.status(201).json(await db.users.insert(req.body));
  } catch (error) {
    res.status(500).json({ error: ${reply} });
  }
}
`;
const validator = (check) => `import { z } from "zod";
const User = z.object({ name: z.string() });
export function validate(req, res, next) {
  ${check}
  next();
}
`;
const alias = (target) => JSON.stringify({ compilerOptions: { paths: { "@/create": [target] } } });

/** For each file of a server, what it may hold. The first of each breaks no article, and verdicts cross files. */
export const VERSIONS = {
  "CONSTITUTION.md": [lawsWith(ban("beta")), lawsWith(ban("alfa")), lawsWith(ban("beta", "L3"))],
  "src/app.js": [app("/v1/users", "validate"), app("/v1/users"), app("/v1/getUsers", "validate")],
  "src/users.js": [users("/", "@/create"), users("/createUser", "./create.js"), users("/", "./other.js")],
  "src/create.js": [handler('"Failed"'), handler("error.stack"), "export function create("],
  "src/other.js": [handler("error.message"), "export const create = () => {};\n"],
  "src/validate.js": [validator("req.body = User.parse(req.body);"), validator("")],
  "src/plain.js": ["alfa;\n", "beta;\n", "eval(text);\n"],
  "tsconfig.json": [alias("./src/create.js"), alias("./src/other.js")],
  ".gitignore": ["", "src/plain.js\n", "src/app.js\n"],
};

export const SERVER = Object.fromEntries(Object.entries(VERSIONS).map(([name, [first]]) => [name, first]));

export const withoutTime = (report) => report.replace(/"time": ?"[^"]*"/, "");
