import { expectMarked } from "../../support/marked.js";

export const needs = (...names) => ({
  "package.json": JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) }),
});
export const DB = 'import { PrismaClient } from "@prisma/client";\nexport const db = new PrismaClient();';
export const GUARDS = `import { db } from "./db.js";
  export const signedIn = (req, res, next) => (req.user ? next() : res.sendStatus(401));
  export const adminOnly = (req, res, next) => (req.user.admin ? next() : res.sendStatus(403));
  export const hasRole = (role) => (req, res, next) => (req.user.role === role ? next() : res.sendStatus(403));
  export async function check(req) { if (!(await db.pass.findFirst({ where: { key: req.headers.key } }))) throw new Error("No"); }
  export function assertUser(req) { if (!req.user) throw new Error("No"); }
  export const isAdmin = (req) => req.user.admin;`;
const START = `import express from "express"; import { db } from "./db.js"; import { adminOnly, assertUser, check, hasRole, isAdmin, signedIn } from "./guards.js"; const app = express(), ok = (req, res) => res.json({});`;

export const policy = (through, routes = "**") => [
  `routes: ${JSON.stringify(routes)}`,
  `through: ${JSON.stringify(through)}`,
];
export const inExpress = (through, code, more = {}, routes = "**") =>
  expectMarked(policy(through, routes), {
    ...needs("express"),
    "db.js": DB,
    "guards.js": GUARDS,
    "app.js": START + code,
    ...more,
  });

/** Each line is the body of a handler. */
export const inHandlers = (through, bodies, rest = "") => {
  const routes = bodies
    .trim()
    .split("\n")
    .map((body, index) => `app.get("/r${index}", async (req, res, next) => { ${body.trim()} });`);
  return inExpress(through, `\n${routes.join("\n")}\n${rest}`);
};
