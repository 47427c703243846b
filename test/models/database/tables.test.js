import { expect, it } from "vitest";
import { effectOf } from "../../../src/models/database/query.ts";
import { allTablesOf, tableOf } from "../../../src/models/database/tables.ts";
import { Frame } from "../../../src/models/values/frame.ts";
import { MemoryStore } from "../../../src/source/project/memory-store.ts";
import { Project } from "../../../src/source/project/project.ts";
import { sourceAt } from "../../../src/source/project/source.ts";

const FILES = {
  "schema.prisma": "model Pet {\n zooId Int\n zoo Zoo\n}\nmodel Zoo {\n id Int\n}",
  "tables.ts": `import { PrismaClient } from "@prisma/client"; import { drizzle } from "drizzle-orm/d1";
    import { sqliteTable } from "drizzle-orm/sqlite-core"; import { model, Schema } from "mongoose"; import knex from "knex";
    import { BaseEntity, Column, Entity } from "typeorm"; import { Sequelize } from "sequelize";
    export const prisma = new PrismaClient(), db = drizzle(), builder = knex();
    export const cages = sqliteTable("cages", { zooId: integer() }), Meal = model("Meal", new Schema({ zooId: Number }));
    @Entity() export class Vet extends BaseEntity { @Column() zooId: number; }
    export const Ticket = new Sequelize().define("Ticket", { zooId: INTEGER });`,
};

const projectWith = (more) => new Project("/project", new MemoryStore({ ...FILES, ...more }));

it("finds the tables that have a column", () => {
  const names = (column) =>
    allTablesOf(projectWith())
      .filter(({ columns }) => columns.includes(column))
      .map(({ name }) => name);
  expect(names("zooId")).toEqual(["Pet", "cages", "Meal", "Vet", "Ticket"]);
  expect(names("zoo")).toEqual([]);
});

it.each([
  ["prisma.pet.findMany()", "read Pet"],
  ["prisma.pet.createMany({ skipDuplicates: true })", "upsert Pet"],
  ["db.delete(cages)", "delete cages"],
  ["db.query.cages.findFirst()", "read cages"],
  ["Meal.updateOne({}, {})", "update Meal"],
  ["Vet.insert({})", "create Vet"],
  ["Ticket.destroy()", "delete Ticket"],
  ['builder("tours").where({}).update({})', "update tours"],
  ["pool.query('UPDATE public.\"tours\" SET a = 1')", "update tours"],
  ["pool.query(\"-- all\\nSELECT 'delete from a' FROM tours\")", "read tours"],
  ["names.delete(1)", "undefined undefined"],
])("says what %s does, and to which table", (code, expected) => {
  const text = `import { builder, cages, db, Meal, prisma, Ticket, Vet } from "./tables"; ${code}`;
  const source = sourceAt(projectWith({ "main.ts": text }), "main.ts");
  const call = { node: source.tree.program.body.at(-1).expression, frame: Frame.of(source) };
  expect(`${effectOf(call)} ${tableOf(call)?.name}`).toBe(expected);
});
